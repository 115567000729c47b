namespace Tailcut;

public abstract partial class Policy
{
    /// <summary>
    /// For a clause-learning search, whose <see cref="ISearch.Features"/> include <c>glue</c>. It restarts when the
    /// clauses being learned are worse than usual; but while the feature <c>stable</c> is 1, on Luby's sequence
    /// times 1,024 conflicts.
    /// </summary>
    public static Policy Glue { get; } = new GluePolicy();
}

/// <summary>Glucose's rule (Audemard and Simon 2012), with moving averages (Biere and Fröhlich 2015).</summary>
internal sealed class GluePolicy : Policy
{
    private const double FastWindow = 33;
    private const double SlowWindow = 100_000;
    private const double Margin = 1.1;
    private const double ShortestRun = 2;
    private const double StableUnit = 1024;

    public override Scheduler Start(PolicyContext context)
    {
        RequireFit(context.Search);
        context.Explain?.Invoke(
            "Restarting when recent glue is 10 % above its average, and in stable mode on Luby's sequence times 1024.");
        List<string> features = [.. context.Search.Features];
        return new Watching([.. Enumerable.Range(0, context.Jobs)
            .Select(_ => new Watcher(features.IndexOf("glue"), features.IndexOf("stable")))]);
    }

    public override string ToString() => "glue";

    internal override InputException? Objection(ISearch search) => search.ReportsGlue ? null : new(
        "The policy glue watches the clauses that a search learns, and this one learns none. "
        + "Use it with the cdcl engine, or choose another policy, such as auto or luby.");

    private sealed class Watching(Watcher[] byJob) : Scheduler
    {
        public override Step Next(int job) => new(double.PositiveInfinity) { Watcher = byJob[job] };
    }

    /// <summary>Follows one job through all its runs. It is shown each conflict once.</summary>
    private sealed class Watcher(int glueFeature, int stableFeature) : IRunWatcher
    {
        private IEnumerator<double>? _stableCutoffs;
        private double _stableConflictsLeft;
        private double _samples;
        private double _fast;
        private double _slow;

        public bool ShouldCut(double cost, ReadOnlySpan<double> features)
        {
            if (stableFeature >= 0 && features[stableFeature] != 0)
            {
                return IsStableRunOver();
            }

            (_stableCutoffs, _stableConflictsLeft) = (null, 0);

            // Until a window is full, its average is the plain mean.
            _samples++;
            _fast += (features[glueFeature] - _fast) / Math.Min(_samples, FastWindow);
            _slow += (features[glueFeature] - _slow) / Math.Min(_samples, SlowWindow);
            return cost >= ShortestRun && _fast > Margin * _slow;
        }

        private bool IsStableRunOver()
        {
            if (_stableConflictsLeft == 0)
            {
                _stableCutoffs ??= Sequences.Luby(StableUnit).GetEnumerator();
                _stableCutoffs.MoveNext();
                _stableConflictsLeft = _stableCutoffs.Current;
            }

            return --_stableConflictsLeft == 0;
        }
    }
}
