namespace Tailcut.Solvers.Sat;

/// <summary>Several settings of the look-ahead engine on one formula, among which the policy chooses.</summary>
internal sealed class LookaheadPortfolio(Formula formula, OrderedDictionary<string, LookaheadOptions> members)
    : ISearch<SatAnswer>
{
    private readonly LookaheadSearch[] _searches =
        [.. members.Values.Select(options => new LookaheadSearch(formula, options))];

    public CostUnit Unit => _searches[0].Unit;

    public bool CanResume => true;

    public bool CanSplit => true;

    public double Overhead => _searches[0].Overhead;

    public IReadOnlyList<string> Solvers { get; } = [.. members.Keys];

    public IRunner<SatAnswer> CreateRunner(int solver) => _searches[solver].CreateRunner(0);
}
