namespace Tailcut.Bench.Papers.Kilby;

/// <summary>One search and, if it exhausts its tree, the same tree walked again in other orders.</summary>
/// <param name="Own">In the engine's order. It has no nodes if the search did not end.</param>
internal sealed record Survey(Course Own)
{
    /// <summary>On 3-SAT a probe takes about 14 nodes and a backtrack 2, so this share gives one for each.</summary>
    public const double ProbeForEachBacktrack = 7;

    /// <summary>With a coin deciding which child of each node comes first.</summary>
    public Course? Shuffled { get; init; }

    /// <summary>With each node's second child first.</summary>
    public Course? Reversed { get; init; }

    /// <summary>See <see cref="SavedTree.Lean"/>.</summary>
    public double Lean { get; init; }

    /// <summary>As in the paper, the tree gets one of Knuth's probes for each backtrack, made afterwards.</summary>
    public static Survey OfExhausted<T>(ISearch<T> search, int seed, int mostLeaves, SeededRandom coin)
    {
        var tree = new SavedTree();
        var gauge = new TreeGauge { IsSurvey = true };
        if (Follow(search, new Trial(seed, 1) { Watcher = tree, Gauge = gauge }, mostLeaves) is not { } seen)
        {
            return new Survey(new Course(0, []));
        }

        var probes = new KnuthEstimator();
        Look[] looks = [.. seen.Select(one => Look.At(one.Estimate, tree.Probe(probes, one.Leaves, coin)))];
        var survey = new Survey(new Course(gauge.Latest!.Nodes, looks));
        return looks.Length == 0 ? survey : survey with
        {
            Shuffled = tree.Walk(isSwapped: coin.NextBool),
            Reversed = tree.Walk(isSwapped: () => true),
            Lean = tree.Lean(),
        };
    }

    /// <summary>A tree that holds a solution is never seen whole, so it is probed as the search goes.</summary>
    public static Survey OfSatisfiable<T>(ISearch<T> search, double probeShare)
    {
        var gauge = new TreeGauge { IsSurvey = true, ProbeShare = probeShare };
        Look[] looks = [.. Follow(search, new Trial(1, 1) { Gauge = gauge }, int.MaxValue)!
            .Select(one => Look.At(one.Estimate, one.Estimate.Knuth))];
        return new Survey(new Course(gauge.Latest!.Nodes, looks));
    }

    /// <summary>The estimates along a run; null if it does not end within so many leaves.</summary>
    private static List<(double Leaves, TreeEstimate Estimate)>? Follow<T>(
        ISearch<T> search, Trial trial, int mostLeaves)
    {
        List<(double Leaves, TreeEstimate Estimate)> seen = [];
        using IRunner<T> runner = search.CreateRunner(0);
        while (runner.Run(trial).Outcome == Outcome.CutOff)
        {
            if (trial.Cutoff >= mostLeaves)
            {
                return null;
            }

            seen.Add((trial.Cutoff, trial.Gauge!.Latest!));
            trial = trial with { Cutoff = Look.After(trial.Cutoff), IsResumed = true };
        }

        return seen;
    }
}
