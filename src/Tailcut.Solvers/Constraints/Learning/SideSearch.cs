using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Searching;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// A member that works beside the complete search, and gets more of the work while it narrows the gap between the best
/// solution and the bound. It is set up only when its first turn comes, so an easy problem never pays for it.
/// </summary>
/// <param name="solutions">Shows its progress.</param>
/// <param name="share">Its share, where that of the complete search is 1.</param>
/// <param name="create">Makes the search and its measure of work from a seed; null if it does not suit.</param>
internal sealed class SideSearch(
    SolutionPool solutions, AdaptiveShare share, Func<int, (ISearch<ConstraintAnswer> Search, Func<long> Work)?> create)
    : ISearch<ConstraintAnswer>, IRunner<ConstraintAnswer>
{
    /// <summary>The conflicts of a first turn. They are few, since one may take long.</summary>
    public const double FirstTurn = 2;

    /// <summary>A later turn is this part of all the member's conflicts.</summary>
    public const double TurnGrowth = 0.005;

    // A bound that creeps is no success: its steps must add up to this part of the gap.
    private const double BoundStep = 0.03;

    private (IRunner<ConstraintAnswer> Runner, Func<long> Work)? _started;
    private double? _readyAt;
    private double _raised;

    public CostUnit Unit => CostUnit.Conflicts;

    public bool RunsAreIndependent => false;

    /// <summary>This search as a member of the portfolio.</summary>
    /// <param name="policy">Restarts it.</param>
    /// <param name="isReady">Whether it has anything to do.</param>
    /// <param name="startAt">
    /// The work that the complete search may have done before it begins, once it is ready.
    /// </param>
    public PortfolioMember<ConstraintAnswer> AsMember(Policy policy, Func<bool> isReady, Func<double> startAt) =>
        new(this)
        {
            Policy = policy,
            Turn = FirstTurn,
            TurnGrowth = TurnGrowth,
            Resumes = true,
            Share = () => isReady() ? 1 : 0,
            Work = () => isReady() ? (_readyAt ??= startAt()) + share.ScaledWork : 0,
        };

    public IRunner<ConstraintAnswer> CreateRunner(int solver) => this;

    public async ValueTask<Ending<ConstraintAnswer>> RunAsync(Trial trial, CancellationToken stop)
    {
        _started ??= create(trial.Seed) is var (search, measure) ? (search.CreateRunner(0), measure) : null;
        if (_started is not var (runner, work))
        {
            return new(Outcome.Failed, 0) { IsHopeless = true };
        }

        (long best, long least) = (solutions.BestCost, solutions.LeastCost);
        Ending<ConstraintAnswer> ending = await runner.RunAsync(trial, stop).ConfigureAwait(false);
        _raised += (double)solutions.LeastCost - least;
        bool isSuccess = solutions.BestCost < best || _raised > BoundStep * ((double)best - least);
        _raised = isSuccess ? 0 : _raised;
        share.Book(work(), isSuccess);
        return ending;
    }

    public void Dispose() => _started?.Runner.Dispose();
}
