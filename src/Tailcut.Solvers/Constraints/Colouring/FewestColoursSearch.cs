namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>
/// Works down from a quick colouring, and gives a quarter of the work to a search with only as many colours as the
/// largest clique has. That is often far easier than one or two more, since the cliques then force so much.
/// </summary>
/// <param name="descent">The search for ever fewer colours, which the policy restarts.</param>
/// <param name="atCliqueSize">The search with the clique's number of colours.</param>
internal sealed class FewestColoursSearch(ISearch<ConstraintAnswer> descent, ISearch<ConstraintAnswer> atCliqueSize)
    : WrappingSearch<ConstraintAnswer>(descent)
{
    private const double Turn = 100;

    // The runners of both searches are portfolios, and those can always resume.
    public override IRunner<ConstraintAnswer> CreateRunner(int solver) => new PortfolioRunner<ConstraintAnswer>(
        new(atCliqueSize) { Turn = Turn, Policy = Policy.Fixed(Turn), IsFinal = answer => answer.HasSolution },
        new(Inner) { Turn = 3 * Turn, Share = () => 3, Resumes = true });
}
