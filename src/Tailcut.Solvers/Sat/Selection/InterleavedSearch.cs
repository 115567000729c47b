using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// Both engines in turns, for formulas that <see cref="EngineSelector.PrefersLookahead"/>. The policy restarts the
/// look-ahead engine. Clause learning gets a short opening turn and then about a tenth of the work, which it spends
/// mostly on local search if the formula looks random.
/// </summary>
internal sealed class InterleavedSearch(Formula formula) : ISearch<SatAnswer>, IHasTrees<SatAnswer>
{
    private const double LearningShare = 0.08;
    private const double TurnGrowth = 0.3;

    private readonly LookaheadSearch _lookahead = new(formula);

    public CostUnit Unit => _lookahead.Unit;

    public bool CanResume => true;

    public bool CanSplit => true;

    /// <summary>False, since clause learning goes on from run to run.</summary>
    public bool RunsAreIndependent => false;

    public IReadOnlyList<string> Features => _lookahead.Features;

    TreeSearch<SatAnswer> IHasTrees<SatAnswer>.Trees => _lookahead.Trees;

    public IRunner<SatAnswer> CreateRunner(int solver)
    {
        var learning = new WalkingCdclSearch(formula);
        return new PortfolioRunner<SatAnswer>(
            new(learning)
            {
                Turn = learning.Opening,
                TurnGrowth = TurnGrowth,
                Share = () => LearningShare,
                Policy = Policy.None,
                Resumes = true,
            },
            new(_lookahead) { Turn = 100, TurnGrowth = TurnGrowth });
    }
}
