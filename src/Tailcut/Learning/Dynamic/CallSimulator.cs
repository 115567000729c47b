namespace Tailcut.Watching;

/// <summary>
/// For dependent runs, whose cost has no formula: plays whole calls on recorded instances. Every rule set meets the
/// same seeds.
/// </summary>
internal sealed class CallSimulator : ISearch
{
    private const int Calls = 1000, MostAttempts = 5000;

    private readonly WatchedRuns _all;
    private readonly double _overhead;
    private readonly PolicyContext _context;

    // By instance: the cost at which a call gives up; 0 if no run solved it.
    private readonly double[] _bounds;

    public CallSimulator(WatchedRuns all, double overhead, double? bound)
    {
        (_all, _overhead, Features) = (all, overhead, all.Features);
        _context = new PolicyContext(this, new CallIdentity("", "", "", all.Unit));
        _bounds = Array.ConvertAll(all.Instances, runs => all.SegmentsAt(new Rule(0)).Fit(runs) is var own
            && own.BestCutoff(overhead) is { } best ? Math.Max(own.Longest, 10 * best.ExpectedCost) : 0);
        Bound = bound ?? _bounds.Max();
    }

    public CostUnit Unit => _all.Unit;

    public IReadOnlyList<string> Features { get; }

    /// <summary>By default, enough for the hardest instance's best cutoff to succeed nearly always.</summary>
    public double Bound { get; }

    /// <summary>
    /// The sum of the instances' mean costs, and their number. Those that no run solved are left out.
    /// </summary>
    public (double Spent, double Answers) Play(RuleSet ruleSet, int[] runs)
    {
        int repeats = Math.Max(2, Calls / _all.Instances.Length);
        (double spent, double answers) = (0, 0);
        foreach (int instance in runs.Select(run => _all.InstanceOf[run]).Distinct().Where(one => _bounds[one] > 0))
        {
            var player = new WatchedPlayer(_all, _all.Instances[instance]);
            spent += Enumerable.Range(0, repeats)
                .Average(repeat => Call(ruleSet, player, ((long)instance << 32) + repeat));
            answers++;
        }

        return (spent, answers);
    }

    private double Call(RuleSet ruleSet, WatchedPlayer player, long seed)
    {
        var scheduler = new DynamicScheduler(ruleSet, _context);
        double cost = 0;
        for (int attempt = 1; attempt <= MostAttempts && cost < Bound; attempt++)
        {
            Step step = scheduler.Next(0);
            var trial = new Trial(Seeds.Of(seed, attempt), step.Cutoff) { Watcher = step.Watcher };
            Ending<bool> ending = player.Play(trial).Ending;
            cost += _overhead + ending.Cost;
            if (ending.Outcome == Outcome.Solved)
            {
                return Math.Min(cost, Bound);
            }

            scheduler.Observe(0, new Run(ending.Cost, ending.Outcome));
        }

        return Bound;
    }
}
