using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Optimising;

/// <summary>
/// Works up from below: it assumes that no penalty is paid, and raises the lower bound by each core that refutes this.
/// </summary>
internal sealed class CoreGuidedSearch(
    SolutionPool solutions, Effort effort, Func<int, Channel> createChannel, ObjectiveTerms objective)
    : LazyClauseSearch(solutions, effort, createChannel)
{
    // Small cores make far better counts, but minimizing a large one takes too long.
    private const int MaxMinimized = 100;
    private const int MinimizingConflicts = 20;

    // Minimizing one core may take so much work for each conflict that a single try is allowed.
    private const long WorkPerConflict = 20_000;

    private (Channel Channel, CoreBounds Bounds)? _state;
    private bool _wasSatisfied;

    protected override Conclusion Advance(Channel channel, in Trial trial, CancellationToken stop)
    {
        External problem = channel.Engine.External;
        if (problem.Assumptions.Count == 0)
        {
            channel.ReturnToRoot();
            _state = _state?.Channel == channel ? _state : (channel, new CoreBounds(channel, objective));
            if (_wasSatisfied)
            {
                _state!.Value.Bounds.Widen();
                _wasSatisfied = false;
            }

            problem.Assume(_state!.Value.Bounds.Assumptions(Solutions.BestCost - 1));
        }

        CoreBounds bounds = _state!.Value.Bounds;
        Conclusion verdict = base.Advance(channel, trial, stop);
        _wasSatisfied = verdict == Conclusion.Satisfiable;
        if (verdict == Conclusion.Unsatisfiable && Minimize(channel, MinimizingConflicts, Effort, stop) is [_, ..] core)
        {
            channel.ReturnToRoot();
            bounds.Relax(core);
            Effort.Failures++;
            verdict = Conclusion.Unknown;
        }

        Solutions.RaiseBound(bounds.Bound);
        return verdict;
    }

    /// <summary>
    /// Once the engine has refuted its assumptions, gives some that it refutes too: none, if it needs none. Each member
    /// of a small core is tried without, for so many conflicts.
    /// </summary>
    public static Lit[] Minimize(Channel channel, int conflicts, Effort effort, CancellationToken stop)
    {
        Lit[] Failed() => channel.Engine.Clauses.IsRefuted ? [] : [.. channel.Engine.External.Assumptions.Failed];
        Lit[] core = Failed();
        long end = channel.Work + (conflicts * WorkPerConflict);
        foreach (Lit member in core.Length <= MaxMinimized ? core : [])
        {
            if (core.Length > 1 && core.Contains(member) && channel.Work < end && !stop.IsCancellationRequested)
            {
                channel.Engine.External.Assume(Array.FindAll(core, lit => lit != member));
                core = channel.Run(conflicts, null, 0, effort, stop) == Conclusion.Unsatisfiable ? Failed() : core;
            }
        }

        return core;
    }
}
