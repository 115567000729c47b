using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Scores;

/// <summary>How often the better of six option sets gives a call's best score, with room for three runs each.</summary>
internal sealed class OptionSetsBenchmark : IBenchmark
{
    private const int Sets = 6;

    public string Name => "option-sets";

    public string Summary => "how often the better of six simulated option sets wins (calls=10000)";

    public void Run(Workbench bench)
    {
        var table = new Table("better by, in deviations", "auto, %", "equal turns, %");
        foreach (double lead in (double[])[1, 1.5, 2, 3])
        {
            double Wins(Policy policy) => 100 * Enumerable.Range(1, bench.Setting("calls", 10_000)).Average(seed =>
                Restart.Run(new OptionSets(seed % Sets, lead), new RestartOptions
                {
                    Policy = policy,
                    Seed = seed,
                    Objective = ScoreGoal.Maximize(),
                    KeepGoing = true,
                    MaxCost = 3 * Sets,
                }).Value == seed % Sets ? 1 : 0);
            table.Row(lead, Wins(Policy.Auto), Wins(Policy.None));
        }
    }

    /// <summary>Every run takes a second, and its score is normal. The answer is the set's number.</summary>
    private sealed class OptionSets(int better, double lead) : ISearch<int>
    {
        public CostUnit Unit => CostUnit.Seconds;

        public IReadOnlyList<string> Solvers { get; } = [.. Enumerable.Range(1, Sets).Select(set => $"{set}")];

        public IRunner<int> CreateRunner(int solver) => new Runner(solver, solver == better ? lead : 0);
    }

    private sealed class Runner(int set, double mean) : IRunner<int>
    {
        public ValueTask<Ending<int>> RunAsync(Trial trial, CancellationToken stop) => new(trial.Cutoff < 1
            ? new Ending<int>(Outcome.CutOff, trial.Cutoff)
            : new Ending<int>(Outcome.Solved, 1, set) { Score = mean + TraceFamilies.Normal(new(trial.Seed)) });

        public void Dispose()
        {
        }
    }
}
