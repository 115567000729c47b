using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>Of Booleans that cannot all be true in a solution, finds a few that cannot either.</summary>
internal sealed class AssumptionCore(Statement statement, Var[] assumed) : SelfRunningSearch<Var[]>(CostUnit.Conflicts)
{
    private const int MinimizingConflicts = 1000;

    private readonly Effort _effort = new();
    private (Channel Channel, Dictionary<Lit, Var> Flags)? _state;

    public override IReadOnlyList<string> Features => Sat.Cdcl.Engine.Features;

    public override Ending<Var[]> Run(in Trial trial, CancellationToken stop)
    {
        long before = _effort.Failures;
        try
        {
            if (_state is null && Start(trial.Seed) is { } falseFlag)
            {
                return new(Outcome.Solved, 0, [falseFlag]);
            }

            (Channel channel, Dictionary<Lit, Var> flags) = _state!.Value;
            channel.Restart();
            if (channel.Run(trial.Cutoff, trial.Watcher, 0, _effort, stop) == Conclusion.Unsatisfiable)
            {
                Lit[] core = CoreGuidedSearch.Minimize(channel, MinimizingConflicts, _effort, stop);
                return new(Outcome.Solved, _effort.Failures - before, Array.ConvertAll(core, lit => flags[lit]));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _state = null;
        }

        return new(Outcome.CutOff, _effort.Failures - before);
    }

    /// <summary>Sets the engine up. Gives a flag whose domain is false already, if there is one.</summary>
    private Var? Start(int seed)
    {
        Network network = Network.ForLearning(Decomposer.Decompose(statement));
        var channel = new Channel(
            network, new Chooser(network.Store, Strategy.None), null, seed, Tuning.Default,
            new ChannelOptions { Assumed = Array.ConvertAll(assumed, flag => new Term(1, flag.Index)) });
        Dictionary<Lit, Var> flags = [];
        foreach (Var flag in assumed.Where(flag => network.Store.Min(flag.Index) == 0))
        {
            if (network.Store.IsFixed(flag.Index))
            {
                return flag;
            }

            flags[channel.Literals.FindOrAdd(Atom.True(flag))] = flag;
        }

        channel.Engine.External.Assume([.. flags.Keys]);
        _state = (channel, flags);
        return null;
    }
}
