using Microsoft.Extensions.Time.Testing;

namespace Tailcut.Tests.Policies;

/// <summary>A timed search on a clock of its own. Each run's length follows from its seed.</summary>
/// <param name="Length">A run's seconds, from a random number below 1 and the solver.</param>
internal sealed record SimulatedCommand(Func<double, int, double> Length) : ISearch<int>
{
    private FakeTimeProvider _clock = new();
    private double _timeLeft;

    public CostUnit Unit => CostUnit.Seconds;

    public bool CanResume { get; init; } = true;

    public double Overhead => 0.003;

    public IReadOnlyList<string> Solvers { get; init; } = [];

    /// <summary>From this many seconds into a run, it is not safe to pause.</summary>
    public double UnsafeFrom { get; init; } = double.PositiveInfinity;

    /// <summary>From this many seconds on, it is safe again.</summary>
    public double SafeAgainFrom { get; init; } = double.PositiveInfinity;

    /// <summary>The chance that a run ends with no answer.</summary>
    public double FailureChance { get; init; }

    public static SimulatedCommand Steady(double seconds) => new((_, _) => seconds);

    /// <summary>Makes one call with one job, and returns its runs as well.</summary>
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
            double end = Math.Min(length, trial.Cutoff);
            if (end - before >= command._timeLeft)
            {
                command._clock.Advance(TimeSpan.FromDays(40));
                return new(new Ending<int>(Outcome.CutOff, before + command._timeLeft));
            }

            (_cost, command._timeLeft) = (end, command._timeLeft - (end - before) - command.Overhead);
            bool isUnsafe = trial.MayResume && end >= command.UnsafeFrom && end < command.SafeAgainFrom;
            return new(end < length
                ? new Ending<int>(Outcome.CutOff, end) { PauseObstacle = isUnsafe ? "it writes out.txt" : null }
                : new Ending<int>(random.NextDouble() < command.FailureChance ? Outcome.Failed : Outcome.Solved, end));
        }

        public void Dispose()
        {
        }
    }
}
