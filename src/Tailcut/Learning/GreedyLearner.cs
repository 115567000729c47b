namespace Tailcut;

/// <summary>
/// Streeter's greedy schedule, within 4 times the best (Theorem 3): each step is the move that solves the most
/// instances for its cost, given the steps before.
/// </summary>
internal sealed class GreedyLearner(TrainingSet set, double grain, int solvers) : ScheduleLearner
{
    /// <summary>The first so many runs are chosen one by one, and later ones in ever larger blocks.</summary>
    private const int SingleRuns = 64;

    private const double WorkForValidation = 4e9;

    private double _work;

    public override double LogProfiles => LogPartitions(set.CostModel.Bound / grain, solvers);

    public override int AffordableFolds => (int)Math.Clamp(WorkForValidation / _work, 5, int.MaxValue);

    public override Schedule Without(int[] heldOut, CancellationToken cancellation)
    {
        HashSet<int> skipped = [.. heldOut];
        List<InstanceState> open =
            [.. set.Instances.Where((_, i) => !skipped.Contains(i)).Select(instance => instance.Copy())];
        double[] gains = new double[set.Moves.Length];
        double negligible = 1e-7 * open.Count;
        var blocks = new List<Block>();
        _work = 1;
        for (long made = 0; open.Count > 0; made += blocks[^1].Runs)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(gains);
            foreach (InstanceState instance in open)
            {
                instance.AddGains(set.Moves, gains);
                _work += (gains.Length + 100) * (instance is TraceState ? 8 : 1);
            }

            if (gains.Max() <= negligible)
            {
                break;
            }

            blocks.Add(new Block(set.Moves[Best(gains)], Math.Max(1, made / SingleRuns)));
            open.ForEach(instance => instance.Skip(blocks[^1]));
            open.RemoveAll(instance => instance.IsSettled);
        }

        return new Schedule(blocks.Count > 0 ? blocks : [new Block(set.Moves[^1], 1)]);
    }

    private int Best(double[] gains)
    {
        (int best, double bestRate) = (0, 0);
        for (int move = 0; move < gains.Length; move++)
        {
            double rate = gains[move] / (set.Moves[move].Cutoff + set.CostModel.Overhead);
            (best, bestRate) = rate > bestRate ? (move, rate) : (best, bestRate);
        }

        return best;
    }
}
