namespace Tailcut.Watching;

/// <summary>For dependent runs: sorts instances into kinds by how hard they are, and plans for each kind.</summary>
internal sealed class KindFinder(WatchedRuns all, double[] hardness, double overhead)
{
    private const int MostKinds = 6, RunsForKind = 100, Rounds = 3;

    /// <summary>The plans and their kinds, from the easiest to the hardest; none if no run was solved.</summary>
    public (double[][] Plans, Kind[] Kinds) Find(RuleTree tree, int[] runs, Variant variant)
    {
        List<(double Instances, RunPartition RunPartition, double[] Cutoffs)> found = [];
        foreach (int[][] group in Sort(runs))
        {
            var partition = new RunPartition(all, tree, [.. group.SelectMany(own => own)]);
            if (new CutoffPlanner(all, partition, overhead).Plan(variant) is { } cutoffs)
            {
                found.Add((group.Length, partition, cutoffs));
            }
        }

        double total = found.Sum(kind => kind.Instances);
        double[][] plans = [.. found.Select(kind => kind.Cutoffs)];
        return (plans, [.. found.Select(kind => Describe(kind.Instances / total, kind.RunPartition, plans))]);
    }

    /// <summary>
    /// By kind, instance and run. Groups of equal size are refined by k-means, since a kind that straddled a gap in
    /// hardness would fit none of its instances.
    /// </summary>
    private int[][][] Sort(int[] runs)
    {
        double Level(int[] own) => Math.Log(hardness[all.InstanceOf[own[0]]]);
        int[][] instances = [.. runs.GroupBy(run => all.InstanceOf[run]).Select(own => own.ToArray()).OrderBy(Level)];
        int count = Math.Clamp(runs.Length / RunsForKind, 2, MostKinds);
        int[][][] groups = [.. instances.Chunk((instances.Length + count - 1) / count)];
        for (int round = 0; round < Rounds; round++)
        {
            double[] centres = Array.ConvertAll(groups, group => group.Average(Level));
            groups = [.. instances.GroupBy(own => centres.MinBy(centre => Math.Abs(centre - Level(own))))
                .Select(group => group.ToArray())];
        }

        return groups;
    }

    private Kind Describe(double share, RunPartition partition, double[][] plans)
    {
        // Every node is credited with half a run, so that an ending never seen there is still possible.
        double unseen = 0.5 / partition.ArrivalsAt(0).Length;
        Yield[] yields = Array.ConvertAll(plans, cutoffs => partition.YieldOf(cutoffs));
        return new Kind(
            share,
            Array.ConvertAll(yields, yield => overhead + yield.Cost),
            Array.ConvertAll(yields, yield => yield.Chance),
            Array.ConvertAll(
                plans, cutoffs => Array.ConvertAll(partition.Flow(cutoffs).Unsolved, chance => chance + unseen)));
    }
}
