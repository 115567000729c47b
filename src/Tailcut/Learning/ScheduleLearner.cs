namespace Tailcut;

/// <summary>The instances to learn from, each in its state before any run, and the candidate moves.</summary>
internal sealed record TrainingSet(InstanceState[] Instances, Move[] Moves, CostModel CostModel)
{
    public double MeanCost(IEnumerable<Block> schedule) => Instances.Average(instance => instance.CostOf(schedule));
}

/// <summary>A way of finding a schedule, prepared for one training set.</summary>
internal abstract class ScheduleLearner
{
    /// <summary>
    /// The logarithm of the number of profiles that its schedules pass through: ln |P⁺(S)| in Theorem 4.
    /// </summary>
    public abstract double LogProfiles { get; }

    /// <summary>How many more times it can learn within a few seconds. It must have learned once.</summary>
    public virtual int AffordableFolds => int.MaxValue;

    /// <summary>Learns from all instances but these.</summary>
    public abstract Schedule Without(int[] heldOut, CancellationToken cancellation);

    /// <summary>
    /// Hardy and Ramanujan's bound on the number of ways to divide up to B grains into runs of these solvers.
    /// </summary>
    protected static double LogPartitions(double grains, int solvers) =>
        Math.PI * Math.Sqrt(2 * grains * solvers / 3) + Math.Log(1 + grains);
}
