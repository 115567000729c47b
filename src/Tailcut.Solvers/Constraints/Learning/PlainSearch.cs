using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// Plain backtracking as a member of a <see cref="LearningSearch"/>. It finishes an easy problem before any clause is
/// made, lists solutions without a clause for each, and wins where conflicts teach nothing.
/// </summary>
/// <param name="tree">Its tree.</param>
/// <param name="solutions">The solutions of all members and jobs.</param>
/// <param name="opening">The work that it does before any other member starts.</param>
internal sealed class PlainSearch(BacktrackTree tree, SolutionPool solutions, long opening)
    : SelfRunningSearch<ConstraintAnswer>(CostUnit.Conflicts)
{
    private const int NodesPerTurn = 16;
    private const int LeavesForEstimate = 100;

    // A free search ends the opening after so many ever better solutions, since plain backtracking tends to creep.
    private const int OpeningSolutions = 4;

    // Its share while it expects to exhaust its tree with that share. A wrong estimate can waste no more than this.
    private const double FinishingShare = 2;

    // Better solutions shrink the tree of an optimisation for all members, so finishing it alone is worth less.
    private readonly double _finishingShare = solutions.Statement.Objective is null ? FinishingShare : 0.5;
    private readonly Walk<ConstraintAnswer> _walk = new(tree, 0, isChanging: true);
    private long _headStart;
    private long _workBeforeRun;
    private long _leavesBeforeTrial;
    private (long OthersWork, bool IsFinishing) _outlook;

    /// <summary>Whether the job may depart from the order of its tree.</summary>
    public bool IsFree { get; init; }

    /// <summary>The domains that propagation alone leaves, which the first turn finds.</summary>
    public Domain[]? RootDomains { get; private set; }

    /// <summary>It is negative until the opening is over.</summary>
    public long Work => RootDomains is null ? -1 : tree.Work - _headStart;

    /// <summary>Its work for each unit of the learning engine's, which has done so much.</summary>
    public double Share(double usual, long othersWork)
    {
        if (othersWork != _outlook.OthersWork)
        {
            _outlook = (othersWork, usual > 0 && Work + WorkLeft() < _finishingShare * othersWork);
        }

        return _outlook.IsFinishing ? Math.Max(usual, _finishingShare) : usual;
    }

    public override Ending<ConstraintAnswer> Run(in Trial trial, CancellationToken stop)
    {
        if (RootDomains is null)
        {
            return Open(trial.Seed, stop);
        }

        if (!trial.IsResumed)
        {
            Restart(trial.Seed);
        }

        long found = solutions.Count;
        Halt halt = _walk.Advance(_leavesBeforeTrial + (long)trial.Cutoff, _walk.Nodes + NodesPerTurn, stop);

        // While solutions keep coming, it keeps the turn.
        _headStart += solutions.Enumerates ? (solutions.Count - found) * opening : 0;
        if (IsFree && !solutions.Enumerates && solutions.Count >= OpeningSolutions)
        {
            _headStart = Math.Min(_headStart, tree.Work);
        }

        return halt is Halt.Final or Halt.Exhausted
            ? new(Outcome.Solved, _walk.Leaves - _leavesBeforeTrial, tree.Answer(halt == Halt.Exhausted))
            : new(Outcome.CutOff, _walk.Leaves - _leavesBeforeTrial);
    }

    private Ending<ConstraintAnswer> Open(int seed, CancellationToken stop)
    {
        try
        {
            tree.Heed(stop);
            RootDomains = tree.RootDomains();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new(Outcome.CutOff, 0);
        }

        Restart(seed);
        _headStart = tree.Work + opening;
        return RootDomains is null
            ? new(Outcome.Solved, 0, solutions.Answer(isExhausted: true))
            : new(Outcome.CutOff, 0);
    }

    // A tree that will soon be exhausted is kept, and the new trial goes on in it.
    private void Restart(int seed)
    {
        if (!_outlook.IsFinishing)
        {
            _workBeforeRun = tree.Work;
            _walk.Start(seed);
        }

        _leavesBeforeTrial = _walk.Leaves;
    }

    private double WorkLeft() =>
        _walk.Leaves >= LeavesForEstimate && _walk.Shape.Estimate() is { ShareDone: > 0 and var done }
            ? (tree.Work - _workBeforeRun) * (1 - done) / done
            : double.PositiveInfinity;
}
