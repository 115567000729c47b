namespace Tailcut;

/// <summary>The state of one training instance part of the way through a schedule.</summary>
internal abstract class InstanceState(CostModel costModel)
{
    /// <summary>The chance that it is still unsolved: Streeter's c(P) for the profile so far.</summary>
    public double Unsolved { get; protected set; } = 1;

    /// <summary>What the schedule has cost so far, if the instance is still unsolved.</summary>
    public double Clock { get; protected set; }

    public double Left => CostModel.Bound - Clock;

    /// <summary>Whether the rest of a schedule can no longer matter.</summary>
    public bool IsSettled => Unsolved < 1e-13 || Left <= 1e-12 * CostModel.Bound;

    protected CostModel CostModel { get; } = costModel;

    /// <summary>
    /// Makes the runs, as far as the bound allows, and returns their mean cost: a part of equation 1.
    /// </summary>
    public abstract double Take(Block block);

    /// <summary>Makes the runs, for a caller who does not need their cost.</summary>
    public virtual void Skip(Block block) => Take(block);

    /// <summary>Adds to each move's gain the chance that it would solve the instance now.</summary>
    public abstract void AddGains(Move[] moves, Span<double> gains);

    public abstract InstanceState Copy();

    /// <summary>The mean cost of following a schedule from here. It leaves this state as it is.</summary>
    public double CostOf(IEnumerable<Block> schedule) => Follow(schedule).Cost;

    /// <summary>The same, with the chance that the instance is then still unsolved.</summary>
    public (double Cost, double Unsolved) Follow(IEnumerable<Block> schedule)
    {
        InstanceState state = Copy();
        double cost = 0;
        foreach (Block block in schedule)
        {
            cost += state.Take(block);
            if (state.IsSettled)
            {
                break;
            }
        }

        return (cost, state.Unsolved);
    }
}
