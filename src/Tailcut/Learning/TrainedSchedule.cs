namespace Tailcut;

internal enum Method
{
    Fixed,
    Geometric,
    Greedy,
    ShortestPath,
    Dynamic,
}

internal enum Estimator
{
    KaplanMeier,
    Lemma3,
}

/// <summary>What to learn. Whatever is null is chosen from the runs.</summary>
internal sealed record LearningOptions(Method Method)
{
    public double? Bound { get; init; }

    public double Overhead { get; init; }

    /// <summary>Makes the schedule α-regular.</summary>
    public double? Alpha { get; init; }

    /// <summary>The paper's unit of time.</summary>
    public double? Grain { get; init; }

    public Estimator? Estimator { get; init; }
}

/// <summary>A mean cost for an instance, on the runs learned from and on runs held out.</summary>
/// <param name="Schedule">What was learned from all runs.</param>
/// <param name="Training">Its cost on those runs.</param>
/// <param name="HeldOut">The cost of what was learned without them; null if there are too few.</param>
/// <param name="Folds">
/// The parts that were held out in turn: instances or, if there is just one, halves of its runs.
/// </param>
internal sealed record Learned(Schedule Schedule, double Training, double? HeldOut, int Folds);

/// <summary>A learned schedule, with what is needed to judge it.</summary>
internal sealed record TrainedSchedule
{
    /// <summary>
    /// The error, as a share of the bound, and the risk of a greater one, for <see cref="InstancesNeeded"/>.
    /// </summary>
    public const double Epsilon = 0.05, Delta = 0.05;

    private const double Clearly = 0.98;

    /// <summary>The options as used: every default is filled in, and only α may be null.</summary>
    public required LearningOptions Options { get; init; }

    public required CostModel CostModel { get; init; }

    public required Learned Result { get; init; }

    public required Learned BestFixed { get; init; }

    public required Learned BestGeometric { get; init; }

    /// <summary>With the solver that does best so.</summary>
    public required (int Solver, double Cost) NoRestarts { get; init; }

    /// <summary>With the solver that does best so.</summary>
    public required (int Solver, double Cost) Luby { get; init; }

    public required double LubyUnit { get; init; }

    /// <summary>Theorem 4, with Hoeffding's constants.</summary>
    public required double InstancesNeeded { get; init; }

    /// <summary>
    /// The simpler schedule that costs clearly less than the result, on held-out runs where there are any. Greedy
    /// charges a run its whole cutoff, as the paper does, and so can lose where most runs end well before theirs.
    /// </summary>
    public (Method Method, double Cost, double OwnCost)? Better
    {
        get
        {
            double CostOf(Learned one) =>
                Result.HeldOut is not null && one.HeldOut is { } heldOut ? heldOut : one.Training;
            (Method method, double cost) = CostOf(BestGeometric) < Clearly * CostOf(BestFixed)
                ? (Method.Geometric, CostOf(BestGeometric))
                : (Method.Fixed, CostOf(BestFixed));
            return cost < Clearly * CostOf(Result) ? (method, cost, CostOf(Result)) : null;
        }
    }
}
