using static System.FormattableString;

namespace Tailcut;

/// <summary>
/// Looks at a run's estimate each time that its cost has doubled, and restarts if even the low end of what is left
/// costs more than a fresh start. Each run's first look comes a little later than the last's, which makes it complete.
/// </summary>
internal sealed class EstimatePolicy : Policy
{
    private const double FirstLook = 30;
    private const double LookGrowth = 1.02;

    // Restarts may meet a solution early, as the call's runs so far have not. So they are taken to need this many
    // times what those cost, which also bounds what a proof can lose to them.
    private const double Pessimism = 10;

    private const int MostExplanations = 8;

    public override Scheduler Start(PolicyContext context)
    {
        RequireFit(context.Search);
        return new EstimateScheduler(context);
    }

    public override string ToString() => "estimate";

    internal override InputException? Objection(ISearch search) => ObjectionIfNoTree(search);

    private sealed class EstimateScheduler(PolicyContext context) : Scheduler
    {
        // For each job: its run's latest step, and what that run has cost if it is to go on.
        private readonly (Step Step, double? Kept)[] _jobs = new (Step, double?)[context.Jobs];
        private double _look = FirstLook + (2 * context.Search.Overhead);
        private int _explanations;

        // The runs that it has looked at, the sum of the logarithms of their trees' costs, and what it has dropped.
        private int _trees;
        private double _logCosts;
        private double _dropped;

        public override Step Next(int job)
        {
            ref (Step Step, double? Kept) own = ref _jobs[job];
            TreeGauge gauge = own.Step.Gauge ?? new TreeGauge();
            if (own.Kept is null)
            {
                gauge.Clear();
                _look *= LookGrowth;
            }

            double cutoff = (2 * own.Kept) ?? _look;
            return own.Step = new Step(cutoff) { Slot = job + 1, StartsOver = own.Kept is null, Gauge = gauge };
        }

        public override void Observe(int job, in Run run)
        {
            ref (Step Step, double? Kept) own = ref _jobs[job];
            own.Kept = run.Outcome == Outcome.CutOff ? Math.Max(run.Cost, run.Limit) : null;
            if (own.Kept is null || run.Cost < run.Limit || own.Step.Gauge!.Reading?.Unprobed is not { } estimate)
            {
                return;
            }

            double costPerNode = run.Cost / estimate.Nodes;
            if (own.Step.StartsOver)
            {
                (_trees, _logCosts) = (_trees + 1, _logCosts + estimate.Size.Times(costPerNode).Log);
            }

            TreeSize left = estimate.Low.Minus(estimate.Nodes).Times(costPerNode), fresh = FreshCost(run.Cost);
            if (left.CompareTo(fresh) > 0)
            {
                (own.Kept, _dropped) = (null, _dropped + run.Cost + context.Search.Overhead);
                Explain(run, left, fresh);
            }
        }

        /// <summary>That of a typical tree, or of restarting until a lucky one, whichever is less.</summary>
        private TreeSize FreshCost(double sunk)
        {
            double typical = _trees == 0 ? double.PositiveInfinity : TreeSize.FromLog(_logCosts / _trees).Value;
            return new TreeSize(Math.Min(typical + context.Search.Overhead, Pessimism * (_dropped + sunk)));
        }

        private void Explain(in Run run, TreeSize left, TreeSize fresh)
        {
            if (++_explanations <= MostExplanations)
            {
                context.Explain?.Invoke(Invariant(
                    $"Attempt {run.Attempt} has {left} {context.Call.Unit} or more left; a new one costs {fresh}."));
            }
        }
    }
}
