using Microsoft.Extensions.Time.Testing;

namespace Tailcut.Tests.Policies;

/// <summary>A timed search on a clock of its own. Each run's length follows from its seed.</summary>
/// <param name="Length">A run's seconds, from a random number below 1 and the solver.</param>
internal sealed record SimulatedCommand(Func<double, int, double> Length) : ISearch<int>
{
    private FakeTimeProvider _clock = new();
    private double _timeLeft;

    public bool CanResume { get; init; } = true;

    public double Overhead => 0.003;

    public IReadOnlyList<string> Solvers { get; init; } = [];

    /// <summary>From this many seconds into a run, it is not safe to pause.</summary>
    public double UnsafeFrom { get; init; } = double.PositiveInfinity;

    /// <summary>From this many seconds on, it is safe again.</summary>
    public double SafeAgainFrom { get; init; } = double.PositiveInfinity;

    /// <summary>The chance that a run ends with no answer.</summary>
    public double FailureChance { get; init; }

    /// <summary>A run's score, from its random numbers, its solver and its cost so far.</summary>
    public Func<SeededRandom, int, double, double?>? Score { get; init; }

    public bool IsAnytime { get; init; }

    public CostUnit Unit { get; init; } = CostUnit.Seconds;

    public bool NeedsSafeguards => true;

    public static SimulatedCommand Steady(double seconds) => new((_, _) => seconds);

    /// <summary>Makes one call, and returns its runs as well.</summary>
    public (RestartResult<int> Result, List<Run> Runs) Call(RestartOptions options)
    {
        List<Run> runs = [];
        (_clock, _timeLeft) = (new FakeTimeProvider(), options.Timeout?.TotalSeconds ?? double.PositiveInfinity);
        options = options with { Clock = _clock, Seed = options.Seed ?? 1, OnRun = (_, run) => runs.Add(run) };
        return (Restart.Run(this, options), runs);
    }

    /// <summary>The seconds that a call takes, which must succeed.</summary>
    public double Time(RestartOptions options)
    {
        RestartResult<int> result = Call(options).Result;
        Assert.True(result.IsSolved);
        return result.Cost + result.Attempts * Overhead;
    }

    public IRunner<int> CreateRunner(int solver) => new Runner(this, solver);

    private sealed class Runner(SimulatedCommand command, int solver) : IRunner<int>
    {
        private double _cost;

        public ValueTask<Ending<int>> RunAsync(Trial trial, CancellationToken stop)
        {
            var random = new SeededRandom(trial.Seed);
            double length = command.Length(random.NextDouble(), solver), before = trial.IsResumed ? _cost : 0;
            double end = stop.IsCancellationRequested ? before : Math.Min(length, trial.Cutoff);
            bool isOutOfTime = end - before >= command._timeLeft, fails = random.NextDouble() < command.FailureChance;
            if (isOutOfTime)
            {
                end = before + Math.Max(0, command._timeLeft);
                command._clock.Advance(TimeSpan.FromDays(40));
            }

            (_cost, command._timeLeft) = (end, command._timeLeft - (end - before) - command.Overhead);
            bool isCut = isOutOfTime || end < length;
            bool isUnsafe = trial.MayResume && end >= command.UnsafeFrom && end < command.SafeAgainFrom;
            Outcome outcome = isCut ? Outcome.CutOff : fails ? Outcome.Failed : Outcome.Solved;
            return new(new Ending<int>(outcome, end, trial.Seed)
            {
                PauseObstacle = isCut && isUnsafe && !isOutOfTime ? "it writes out.txt" : null,
                Score = !isCut || command.IsAnytime ? command.Score?.Invoke(random, solver, end) : null,
            });
        }

        public void Dispose()
        {
        }
    }
}
