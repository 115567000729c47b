namespace Tailcut;

/// <summary>What a policy scored in a <see cref="ScoreReplay"/>.</summary>
/// <param name="ByInstance">The mean best score of a call on each instance that has a score.</param>
/// <param name="Margin">Half the width of a 95 % interval for the mean; null for one repeat.</param>
/// <param name="MeanAttempts">Of a call.</param>
/// <param name="Unscored">The calls that ended with no score. Each is charged its instance's worst.</param>
/// <param name="BeyondRecord">The runs that went on past their recording, and were taken not to improve there.</param>
internal sealed record ScoreReplayResult(
    double[] ByInstance, double? Margin, double MeanAttempts, long Unscored, long BeyondRecord)
{
    public double MeanScore => ByInstance.Average();
}

/// <summary>
/// Plays policies against recorded runs that have scores, and finds the best score that each reaches within a budget.
/// Each attempt is one of its instance's recorded runs, drawn by its seed. No call has a history.
/// </summary>
/// <param name="Recording">The runs. If any has a trace, scores count while a run is still going.</param>
/// <param name="Budget">What a call may cost.</param>
internal sealed record ScoreReplay(Recording Recording, double Budget)
{
    /// <summary>What each attempt costs before its run begins.</summary>
    public double Overhead { get; init; }

    public int Repeats { get; init; } = 20;

    public long Seed { get; init; } = 1;

    public bool CanResume { get; init; } = true;

    /// <exception cref="InputException">No run has a score, or the policy does not fit the runs.</exception>
    public ScoreReplayResult Play(Policy policy, CancellationToken cancellation = default)
    {
        Search[] searches =
            [.. Recording.Instances.Select(one => new Search(this, one)).Where(one => one.Worst is not null)];
        if (searches.Length == 0)
        {
            throw new InputException("No recorded run has a score. Record runs with --minimize or --maximize.");
        }

        var seeds = new SeededRandom(Seed);
        (double[] byInstance, double[] byRepeat) = (new double[searches.Length], new double[Repeats]);
        long attempts = 0, unscored = 0;
        for (int call = 0; call < Repeats * searches.Length; call++)
        {
            Search search = searches[call % searches.Length];
            var options = new RestartOptions
            {
                Policy = policy,
                Seed = seeds.Next(Seeds.Max) + 1,
                MaxCost = Budget,
                KeepGoing = true,
                Objective = search.Worst!.IsMaximized ? ScoreGoal.Maximize() : ScoreGoal.Minimize(),
            };
            RestartResult<bool> result = Restart.Run(search, options, cancellation);
            double score = result.Winner?.Score ?? search.Worst.Score.Value;
            byInstance[call % searches.Length] += score / Repeats;
            byRepeat[call / searches.Length] += score / searches.Length;
            (attempts, unscored) = (attempts + result.Attempts, unscored + (result.Winner?.Score is null ? 1 : 0));
        }

        return new ScoreReplayResult(
            byInstance, Student.Margin(byRepeat), (double)attempts / Repeats / searches.Length, unscored,
            searches.Sum(search => search.BeyondRecord));
    }

    private sealed class Search : ISearch<bool>
    {
        private readonly ScoreReplay _replay;
        private readonly RecordedInstance _instance;

        public Search(ScoreReplay replay, RecordedInstance instance)
        {
            (_replay, _instance) = (replay, instance);
            IReadOnlyList<string?> solvers = replay.Recording.Solvers;
            Solvers = solvers is [null] ? [] : [.. solvers.Select(name => name ?? "")];
            RunScore[] scores = [.. Enumerable.Range(0, solvers.Count).SelectMany(instance.Runs)
                .Select(run => run.Scored).OfType<RunScore>()];
            IsAnytime = Array.Exists(scores, score => score.Trace.Count > 0);
            Worst = scores
                .Select(score => score.Trace is [var first, ..] ? score with { Score = first.Score } : score)
                .MaxBy(score => score.Loss);
        }

        public CostUnit Unit => _replay.Recording.Unit;

        public bool CanResume => _replay.CanResume;

        public bool IsAnytime { get; }

        public IReadOnlyList<string> Solvers { get; }

        public RunScore? Worst { get; }

        public long BeyondRecord { get; set; }

        public IRunner<bool> CreateRunner(int solver) => new Runner(this, _instance.Runs(solver), _replay.Overhead);
    }

    private sealed class Runner(Search search, Run[] runs, double overhead) : IRunner<bool>
    {
        private double _cost;

        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            Run run = runs.Length == 0 ? new(0, Outcome.CutOff) : runs[new SeededRandom(trial.Seed).Next(runs.Length)];

            // No run is free, or the budget would never be used up.
            double end = Math.Max(run.Cost + overhead, search.Unit.Resolution), before = trial.IsResumed ? _cost : 0;
            _cost = stop.IsCancellationRequested ? before : trial.Cutoff;
            if (run.Outcome != Outcome.CutOff && end <= _cost)
            {
                return new(new Ending<bool>(run.Outcome, end, true) { Scored = run.Scored });
            }

            search.BeyondRecord += before <= end && _cost > end ? 1 : 0;
            return new(new Ending<bool>(Outcome.CutOff, _cost, true) { Scored = ScoreBy(run, _cost - overhead) });
        }

        public void Dispose()
        {
        }

        private RunScore? ScoreBy(in Run run, double cost)
        {
            if (!search.IsAnytime || run.Scored is not { } last)
            {
                return null;
            }

            ScorePoint[] trace = [.. last.Trace.TakeWhile(point => point.Cost <= cost)
                .Select(point => point with { Cost = point.Cost + overhead })];
            return cost >= run.Cost ? last with { Trace = trace }
                : trace.Length > 0 ? last with { Score = trace[^1].Score, Trace = trace }
                : null;
        }
    }
}
