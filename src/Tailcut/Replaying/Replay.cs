namespace Tailcut;

/// <summary>
/// Plays policies against recorded runs, through the driver that runs real searches. Each repeat meets the instances
/// in order and starts with no history. All policies get the same seeds. Instances that no run solved are left out.
/// </summary>
/// <param name="Recording">The runs.</param>
public sealed record Replay(Recording Recording)
{
    private const long MaxAttempts = 20_000_000;

    /// <summary>What each attempt is charged for starting.</summary>
    public double Overhead { get; init; }

    /// <summary>How often the whole list of instances is played.</summary>
    public int Repeats { get; init; } = 20;

    /// <summary>Seeds all draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether runs can be suspended and resumed, as an engine's can.</summary>
    public bool CanResume { get; init; }

    /// <summary>
    /// Whether the history gets each run's recorded <see cref="Run.Features"/>, so that <see cref="Policy.Auto"/> can
    /// learn to watch. A dynamic policy that is given sees them either way.
    /// </summary>
    public bool IsWatched { get; init; }

    /// <summary>
    /// The cost at which a call gives up, and which it is then charged. By default a run with no cutoff that outlasts
    /// the record is charged ten times the instance's longest run; any other call may go on for at least 1000 times.
    /// </summary>
    public double? Bound { get; init; }

    /// <summary>Given every attempt.</summary>
    public Action<CallIdentity, Run>? OnRun { get; init; }

    private RecordedInstance[] Playable => Recording.Solvable is { Length: > 0 } playable
        ? playable
        : throw new InputException(
            "No recorded run was solved, so there is nothing to replay. Record runs with a higher cutoff.");

    /// <summary>Plays a policy.</summary>
    /// <exception cref="InputException">No run was solved, or the policy does not fit the runs.</exception>
    public ReplayScore Play(Policy policy, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(policy);
        return Play(_ => policy, cancellation);
    }

    /// <summary>
    /// The one fixed cutoff that is best for all instances together, with its solver if there are several.
    /// </summary>
    public Policy BestFixed()
    {
        RecordedInstance[] instances = Playable;
        double[] bounds = Array.ConvertAll(instances, BoundOf);
        Move best = CandidateMoves.Of(instances, Recording.Solvers.Count, Recording.Unit, 2048).MinBy(move =>
        {
            double total = 0;
            for (int i = 0; i < instances.Length; i++)
            {
                total += Math.Min(
                    bounds[i], instances[i].Distribution(move.Solver).ExpectedCost(move.Cutoff, Overhead));
            }

            return total;
        });
        return new FixedPolicy(
            best.Cutoff, best.Solver, Recording.Solvers.Count > 1 ? Recording.Solvers[best.Solver] : null);
    }

    /// <summary>Plays each instance with the solver and fixed cutoff that are best for it alone.</summary>
    public ReplayScore PlayBestForEach(CancellationToken cancellation = default) => Play(
        instance => instance.BestFixed(Overhead, Recording.Unit.IsWhole ? 1 : 0) is var (solver, best)
            ? new FixedPolicy(best.Cutoff, solver)
            : Policy.None,
        cancellation);

    private ReplayScore Play(Func<RecordedInstance, Policy> policyFor, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Repeats);
        ArgumentOutOfRangeException.ThrowIfNegative(Overhead);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Bound ?? 1, nameof(Bound));
        RecordedInstance[] instances = Playable;
        Policy[] policies = [.. instances.Select(policyFor)];
        string[] solvers = Recording.Solvers is [null] ? [] : [.. Recording.Solvers.Select(name => name ?? "")];
        var seeds = new SeededRandom(Seed);
        double[] means = new double[Repeats];
        long attempts = 0, beyond = 0, givenUp = 0;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            var history = new MemoryHistory(GamblerPolicy.ModelRuns);
            for (int i = 0; i < instances.Length; i++)
            {
                var search = new ReplaySearch(this, instances[i], solvers, Bound ?? 10 * instances[i].Longest);
                var options = new RestartOptions
                {
                    Policy = policies[i],
                    Seed = seeds.Next(Seeds.Max) + 1,
                    History = history,
                    Instance = instances[i].Name,
                    MaxAttempts = MaxAttempts,
                    Horizon = IsWatched ? Recording.Watched.Checkpoints.LastOrDefault() : 0,
                };
                (double cost, long made, bool isSolved) = Call(search, instances[i], options, cancellation);
                means[repeat] += cost / instances.Length;
                (attempts, beyond, givenUp) =
                    (attempts + made, beyond + search.BeyondRecord, givenUp + (isSolved ? 0 : 1));
            }
        }

        return new ReplayScore
        {
            MeanCost = means.Average(),
            Margin = Student.Margin(means),
            MeanAttempts = (double)attempts / Repeats / instances.Length,
            BeyondRecord = beyond,
            GivenUp = givenUp,
        };
    }

    private (double Cost, long Attempts, bool IsSolved) Call(
        ReplaySearch search, RecordedInstance instance, RestartOptions options, CancellationToken cancellation)
    {
        double bound = BoundOf(instance);
        if (OnRun is null && options.Policy is FixedPolicy always && !always.CanSolve(instance, Recording.Unit))
        {
            return (bound, 0, false);
        }

        // The driver's own limit on cost would shorten the last cutoff, and so hide which runs had none.
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var meter = new Meter(bound, Overhead, giveUp);
        try
        {
            RestartResult<bool> result =
                Restart.Run(search, options with { Progress = meter, OnRun = OnRun }, giveUp.Token);
            double cost = result.Attempts == MaxAttempts ? bound : result.Cost + result.Attempts * Overhead;
            return (Math.Min(cost, bound), result.Attempts, result.IsSolved && cost <= bound);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return (bound, meter.Attempts, false);
        }
    }

    private double BoundOf(RecordedInstance instance) => Bound
        ?? Math.Max(1000, 20.0 * instance.RunCount)
            * Math.Max(instance.Longest + Overhead, Recording.Unit.DefaultCutoff);

    /// <summary>Ends a call once its runs and their overhead have reached the bound.</summary>
    private sealed class Meter(double bound, double overhead, CancellationTokenSource giveUp)
        : IProgress<RestartProgress>
    {
        public long Attempts { get; private set; }

        public void Report(RestartProgress value)
        {
            Attempts = value.Attempts;
            if (value.Cost + (value.Attempts - 1) * overhead >= bound)
            {
                giveUp.Cancel();
            }
        }
    }
}
