namespace Tailcut.Watching;

/// <summary>Fits cutoffs to a tree on some runs, and measures the resulting rule set on others.</summary>
internal sealed class RuleFitter
{
    private readonly WatchedRuns _all;
    private readonly double _overhead;
    private readonly KindFinder? _finder;
    private readonly CallSimulator? _simulator;

    /// <summary>The instances' hardness is given if the runs are dependent, and the instances differ.</summary>
    public RuleFitter(WatchedRuns all, double overhead, double[]? hardness, double? bound)
    {
        (_all, _overhead) = (all, overhead);
        if (hardness is not null)
        {
            (_finder, _simulator) = (new KindFinder(all, hardness, overhead), new CallSimulator(all, overhead, bound));
        }
    }

    public bool HasKinds => _finder is not null;

    /// <summary>The most that an instance is charged. Only kinds need one.</summary>
    public double? Bound => _simulator?.Bound;

    /// <summary>Null if none of the runs was solved. The fallback is by default the least of its own cutoffs.</summary>
    public RuleSet? Fit(RuleTree tree, int[] runs, Variant variant, double? fallback)
    {
        (double[][] plans, Kind[] kinds) = _finder?.Find(tree, runs, variant) ?? OneKind(tree, runs, variant);
        if (plans.Length == 0)
        {
            return null;
        }

        double patience =
            RuleSet.PatienceInMeans * kinds.Select((one, own) => one.Costs[own] / one.Chances[own]).Max();
        return new RuleSet(
            _all.Unit, tree, plans, plans.Length > 1 ? kinds : [], patience, fallback ?? plans.Min(plan => plan[0]))
        {
            Overhead = _overhead,
        };
    }

    public (double Spent, double Answers) Play(RuleSet ruleSet, int[] runs)
    {
        if (_simulator is not null)
        {
            return _simulator.Play(ruleSet, runs);
        }

        double[] cutoffs = ruleSet.Plans[0];
        Yield yield = new RunPartition(_all, ruleSet.Tree, runs, cutoffs).YieldOf(cutoffs);
        return (runs.Length * (_overhead + yield.Cost), runs.Length * yield.Chance);
    }

    private (double[][] Plans, Kind[] Kinds) OneKind(RuleTree tree, int[] runs, Variant variant)
    {
        var partition = new RunPartition(_all, tree, runs);
        if (new CutoffPlanner(_all, partition, _overhead).Plan(variant) is not { } cutoffs)
        {
            return ([], []);
        }

        Yield yield = partition.YieldOf(cutoffs);
        return ([cutoffs], [new Kind(1, [_overhead + yield.Cost], [yield.Chance], [])]);
    }
}
