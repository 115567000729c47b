using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// One clause-learning engine as a member of a <see cref="LearningSearch"/>. Each run is a restart that keeps what was
/// learned. With an objective, each solution costs one conflict, since the new bound refutes it.
/// </summary>
/// <param name="solutions">Takes its solutions and bounds, and tells it of the other members'.</param>
/// <param name="effort">Where its conflicts are counted.</param>
/// <param name="createChannel">Makes the engine from the first run's seed.</param>
internal class LazyClauseSearch(SolutionPool solutions, Effort effort, Func<int, Channel> createChannel)
    : SelfRunningSearch<ConstraintAnswer>(CostUnit.Conflicts)
{
    // The conflicts allowed for retracing another member's solution, which should need none.
    private const int RetracingConflicts = 10;

    private long _costToBeat = long.MaxValue;
    private long _failuresBeforeRun;

    /// <summary>False for a job whose order is fixed, beside others that a watcher restarts.</summary>
    public bool IsWatched { get; init; } = true;

    /// <summary>Set if it should ask for large steps in the objective.</summary>
    public Aspiration? Aspiration { get; init; }

    /// <summary>Whether its decisions stay near the best solution even if another member found that.</summary>
    public bool FollowsOthers { get; init; }

    /// <summary>Terms that it tries at their cheap values, whatever they were in the best solution.</summary>
    public Func<Term[]> SlackTerms { get; init; } = () => [];

    /// <summary>If set, a turn ends after so much work, even with no conflict.</summary>
    public long? WorkPerTurn { get; init; }

    /// <summary>It is made by the first run.</summary>
    public Channel? Channel { get; private set; }

    public long Work => Channel?.Work ?? 0;

    protected SolutionPool Solutions => solutions;

    protected Effort Effort => effort;

    private long Cost => effort.Failures - _failuresBeforeRun;

    public override Ending<ConstraintAnswer> Run(in Trial trial, CancellationToken stop)
    {
        _failuresBeforeRun = trial.IsResumed ? _failuresBeforeRun : effort.Failures;
        try
        {
            if (Search(Channel ??= createChannel(trial.Seed), trial, stop) is { } answer)
            {
                return new(Outcome.Solved, Cost, answer);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A propagation was broken off, which leaves the store unfit for use.
            (Channel, _costToBeat) = (null, long.MaxValue);
        }

        return new(Outcome.CutOff, Math.Min(Cost, trial.Cutoff));
    }

    /// <summary>Runs the engine until it has a verdict, or the trial is over.</summary>
    protected virtual Conclusion Advance(Channel channel, in Trial trial, CancellationToken stop) =>
        channel.Run(trial.Cutoff, IsWatched ? trial.Watcher : null, Cost, effort, stop);

    private ConstraintAnswer? Search(Channel channel, in Trial trial, CancellationToken stop)
    {
        channel.WorkLimit = channel.Work + WorkPerTurn;
        CatchUp(channel, stop);
        if (!trial.IsResumed)
        {
            channel.Restart();
        }

        do
        {
            Conclusion verdict = Advance(channel, trial, stop);
            if (verdict == Conclusion.Unsatisfiable || (verdict == Conclusion.Satisfiable && TakeSolution(channel)))
            {
                return solutions.Answer(verdict == Conclusion.Unsatisfiable);
            }

            solutions.RaiseBound(channel.Store.RootBounds);
            if (solutions.Verdict() is { } answer)
            {
                return answer;
            }
        }
        while (Cost < trial.Cutoff && !channel.Engine.WasCut && !stop.IsCancellationRequested
            && !(channel.Work >= channel.WorkLimit));
        return null;
    }

    /// <summary>Takes up the best solution of the other members, and gives up a step that was too large.</summary>
    private void CatchUp(Channel channel, CancellationToken stop)
    {
        if (solutions.BestCost < _costToBeat)
        {
            if (FollowsOthers && channel.Retrace(solutions.Best!, RetracingConflicts, effort, stop))
            {
                channel.PinPhases(SlackTerms());
            }

            RequireBetter(channel);
        }
        else if (Aspiration?.Retreat(channel.Engine.Conflicts) == true)
        {
            Aspire(channel);
        }
    }

    /// <summary>Hands on the solution, and rules it out. True if no more are wanted.</summary>
    private bool TakeSolution(Channel channel)
    {
        int[] values = new int[solutions.Statement.VariableCount];
        channel.ReadSolution(values);
        if (solutions.Offer(values))
        {
            return true;
        }

        if (solutions.Enumerates)
        {
            channel.Require(Array.ConvertAll(solutions.Shown, x => Atom.NotEqual(x, values[x])));
            return false;
        }

        effort.Failures++;
        Aspiration?.Succeed(channel.Engine.Conflicts, solutions.BestCost - solutions.LeastCost);
        channel.PinPhases(SlackTerms());
        RequireBetter(channel);
        return false;
    }

    private void RequireBetter(Channel channel)
    {
        _costToBeat = solutions.BestCost;
        channel.Require(Demand.AtMost(solutions.Statement.Objective!, _costToBeat - 1));
        Aspire(channel);
    }

    private void Aspire(Channel channel) => channel.Aim(Aspiration is { Step: > 1 and var step }
        ? Demand.AtMost(solutions.Statement.Objective!, _costToBeat - step)
        : null);
}
