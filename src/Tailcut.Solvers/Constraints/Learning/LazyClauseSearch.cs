using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// One clause-learning engine as a member of a <see cref="LearningSearch"/>. Each run is a restart that keeps what was
/// learned. It starts from the root domains of the plain search, so that must have had a turn.
/// </summary>
internal sealed class LazyClauseSearch(ConstraintSolver owner, PlainSearch plain, Strategy order, Tuning tuning)
    : SelfRunningSearch<ConstraintAnswer>(CostUnit.Conflicts)
{
    private readonly SolutionPool _solutions = owner.Solutions;
    private readonly Effort _effort = owner.CreateEffort();
    private Atom _demand = Atom.None;
    private long _failuresBeforeRun;

    /// <summary>False for a job whose order is fixed, beside others that a watcher restarts.</summary>
    public bool IsWatched { get; init; } = true;

    /// <summary>Whether the first decisions are random, so that another seed gives another solution.</summary>
    public bool StartsAtRandom { get; init; }

    /// <summary>It is made by the first run.</summary>
    public Channel? Channel { get; private set; }

    public long Work => Channel?.Work ?? 0;

    private long Cost => _effort.Failures - _failuresBeforeRun;

    public override Ending<ConstraintAnswer> Run(in Trial trial, CancellationToken stop)
    {
        _failuresBeforeRun = trial.IsResumed ? _failuresBeforeRun : _effort.Failures;
        try
        {
            if (Search(Channel ??= CreateChannel(trial.Seed), trial, stop) is { } answer)
            {
                return new(Outcome.Solved, Cost, answer);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A propagation was broken off, which leaves the store unfit for use.
            (Channel, _demand) = (null, Atom.None);
        }

        return new(Outcome.CutOff, Cost);
    }

    private ConstraintAnswer? Search(Channel channel, in Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            channel.Engine.Restart();
        }

        Conclusion verdict;
        do
        {
            if (_solutions.Demand != _demand)
            {
                channel.Require([_demand = _solutions.Demand]);
            }

            verdict = channel.Run(trial.Cutoff, IsWatched ? trial.Watcher : null, Cost, _effort, stop);
            if (verdict == Conclusion.Unsatisfiable || (verdict == Conclusion.Satisfiable && TakeSolution(channel)))
            {
                return _solutions.Answer(verdict == Conclusion.Unsatisfiable);
            }
        }
        while (verdict == Conclusion.Satisfiable && !channel.Engine.WasCut && !stop.IsCancellationRequested);
        return null;
    }

    private Channel CreateChannel(int seed)
    {
        Network network = Network.ForLearning(owner.Core, plain.RootDomains!);
        var channel = new Channel(network, new(network.Store, order), _solutions.Statement.Objective, seed, tuning);
        if (StartsAtRandom)
        {
            channel.Engine.StartRandomDecisions();
        }

        return channel;
    }

    /// <summary>Hands on the solution, and rules it out. True if no more are wanted.</summary>
    private bool TakeSolution(Channel channel)
    {
        int[] values = new int[_solutions.Statement.VariableCount];
        channel.ReadSolution(values);
        if (_solutions.Offer(values))
        {
            return true;
        }

        if (_solutions.Enumerates)
        {
            channel.Require(Array.ConvertAll(_solutions.Shown, x => Atom.NotEqual(x, values[x])));
        }
        else
        {
            channel.Engine.PinPhases();
        }

        return false;
    }
}
