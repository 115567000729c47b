namespace Tailcut.Watching;

/// <summary>How often a tree tells short runs from long ones: the paper's Figure 2.</summary>
/// <param name="Value">The share of runs that it labels rightly.</param>
/// <param name="ByGuessing">The share of the commoner label. It is above a half where most runs were cut off.</param>
internal readonly record struct Accuracy(double Value, double ByGuessing)
{
    /// <summary>
    /// Each leaf predicts the label that most of its training runs have. The figure is for the held-out runs that reach
    /// the horizon and have a label; NaN if there are none.
    /// </summary>
    public static Accuracy Of(WatchedRuns all, int horizon, RuleTree[] trees, (int[] Training, int[] HeldOut)[] folds)
    {
        LabelledRuns labelled = Labelling.Median.Label(all, [.. Enumerable.Range(0, all.Count)], horizon);
        int[] labels = new int[all.Count];
        Array.ForEach(labelled.Short, run => labels[run] = 1);
        Array.ForEach(labelled.Long, run => labels[run] = -1);
        double right = 0;
        foreach ((RuleTree tree, (int[] training, int[] heldOut)) in trees.Zip(folds))
        {
            (RunPartition taught, RunPartition tested) = (new(all, tree, training), new(all, tree, heldOut));
            foreach (int leaf in tree.Leaves)
            {
                int predicted = taught.ArrivalsAt(leaf).Sum(run => labels[run]) > 0 ? 1 : -1;
                right += tested.ArrivalsAt(leaf).Count(run => labels[run] == predicted);
            }
        }

        double count = labelled.Short.Length + labelled.Long.Length;
        return new Accuracy(right / count, Math.Max(labelled.Short.Length, labelled.Long.Length) / count);
    }
}
