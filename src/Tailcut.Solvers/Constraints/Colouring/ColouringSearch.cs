using Tailcut.Solvers.Constraints.Optimising;

namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>
/// The learning engine on a graph, with a tabu search beside it. When the fewest colours are sought, a third search has
/// only as many as the largest clique. That is often far easier than one or two more, since the cliques force so much.
/// </summary>
internal sealed class ColouringSearch(
    ColourBounds bounds, ColouringModel model, ConstraintSolver solver, ConstraintOptions options)
    : WrappingSearch<ConstraintAnswer>(solver.Search)
{
    private const double Turn = 100;

    // The conflicts in which the learning engine may finish an easy graph alone, and for which a tabu search may fail.
    private const double Patience = 2000;

    private readonly ISearch<ConstraintAnswer>? _atCliqueSize = model.First is not null && model.Most > model.Fewest
        ? new ConstraintSolver(new ColouringModel(bounds, model.Fewest).Statement, options).Search
        : null;

    private bool SuitsTabu => model.Most >= Math.Max(2, model.Fewest) && model.Most < bounds.Enough
        && options is { Branching: null, IsDeterministic: false }
        && (long)model.Most * bounds.Neighbours.Length <= TabuSearch.MaxPairs;

    // The runners of both engines are portfolios, and those can always resume.
    public override IRunner<ConstraintAnswer> CreateRunner(int solver)
    {
        List<PortfolioMember<ConstraintAnswer>> members =
            [new(Inner) { Turn = 3 * Turn, Share = () => 3, Resumes = true }];
        if (_atCliqueSize is not null)
        {
            members.Insert(
                0, new(_atCliqueSize) { Turn = Turn, Policy = Policy.Fixed(Turn), IsFinal = it => it.HasSolution });
        }

        members.AddRange(SuitsTabu ? [CreateTabu()] : []);
        return members.Count > 1 ? new PortfolioRunner<ConstraintAnswer>([.. members]) : Inner.CreateRunner(solver);
    }

    private PortfolioMember<ConstraintAnswer> CreateTabu()
    {
        var share = new AdaptiveShare(most: 12, least: 1, Patience);
        (PortfolioMember<ConstraintAnswer>? member, long solutions) = (null, 0);
        double Work()
        {
            share.Book(member!.Cost, solver.SolutionCount > solutions);
            solutions = solver.SolutionCount;
            return Turn + share.ScaledWork;
        }

        return member = new(new TabuSearch(bounds.Neighbours, Goal, Take))
        {
            Turn = Turn,
            Resumes = true,
            Policy = Policy.Luby(10 * Patience),
            Work = Work,
        };
    }

    private (int[] Start, int Colours) Goal()
    {
        int[] start = solver.Best is { } best ? model.ColouringOf(best) : bounds.Colouring;
        return (start, Math.Clamp(start.Max() - 1, model.Fewest, model.Most));
    }

    private ConstraintAnswer? Take(int[] colouring)
    {
        solver.Offer(model.ValuesOf(colouring));
        return solver.Solutions.Verdict();
    }
}
