using System.Collections.Concurrent;
using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Constraints;

/// <summary>One call's search of a constraint problem, and what it has found so far.</summary>
internal sealed class ConstraintSolver
{
    private readonly ConcurrentQueue<Effort> _efforts = new();

    // Posted at once, so that a problem which cannot be posted is refused before any run. The first tree takes it.
    private Network? _spare;

    /// <param name="statement">The problem, which must not change afterwards.</param>
    /// <param name="options">How to search it.</param>
    /// <param name="onSolution">
    /// Takes each new or better solution, checked, on a job's thread and one at a time.
    /// </param>
    /// <exception cref="InputException">A sum could overflow.</exception>
    public ConstraintSolver(Statement statement, ConstraintOptions options, Action<int[]>? onSolution = null)
    {
        options.Validate();
        Solutions = new SolutionPool(statement, options.MaxSolutions, onSolution) { AllowedGap = options.Gap };
        Core = Decomposer.Decompose(statement);
        _spare = Network.ForBacktracking(Core);
        Strategy? asked = Strategy.Asked(statement, options);
        if (options.Engine == ConstraintEngine.Cdcl)
        {
            Terms = statement.Objective is { } objective ? new ObjectiveTerms(Core, objective) : null;
            Shared = Terms is null ? null : new SharedClauses(Core.VariableCount);
            Search = new LearningSearch(this, asked, options);
            return;
        }

        Strategy strategy = asked ?? Strategy.Free(statement, options, VarOrder.Brelaz);
        Search = CreateTreeSearch(strategy);
    }

    public ISearch<ConstraintAnswer> Search { get; }

    public int[]? Best => Solutions.Best;

    public long SolutionCount => Solutions.Count;

    public long Nodes => _efforts.Sum(effort => effort.Nodes);

    public long Failures => _efforts.Sum(effort => effort.Failures);

    internal SolutionPool Solutions { get; }

    /// <summary>The problem in the constraints that have propagators.</summary>
    internal Statement Core { get; }

    /// <summary>The objective as a sum, if there is one and the engine learns.</summary>
    internal ObjectiveTerms? Terms { get; }

    internal SharedClauses? Shared { get; }

    /// <summary>The value to try first for a variable: its hint, or what is cheapest, or null.</summary>
    internal int? Preferred(int x) =>
        Solutions.Statement.Hints.TryGetValue(new Var(x), out int hint) ? hint : Terms?.CheapValue(x);

    /// <summary>Takes a solution from elsewhere, as values from which propagation finds all the others.</summary>
    internal void Offer(IEnumerable<(Var Var, int Value)> values)
    {
        Engine.Store store = Network.ForBacktracking(Core).Store;
        _ = values.All(it => store.Fix(it.Var.Index, it.Value)) && store.Agenda.Propagate();
        Solutions.Offer([.. Enumerable.Range(0, Solutions.Statement.VariableCount).Select(store.Min)]);
    }

    internal Effort CreateEffort()
    {
        var effort = new Effort();
        _efforts.Enqueue(effort);
        return effort;
    }

    internal BacktrackTree CreateTree(Strategy strategy)
    {
        Network network = Interlocked.Exchange(ref _spare, null) ?? Network.ForBacktracking(Core);
        return new BacktrackTree(network.Store, strategy, Solutions, CreateEffort());
    }

    private TreeSearch<ConstraintAnswer> CreateTreeSearch(Strategy strategy) => new(() => CreateTree(strategy))
    {
        Features = NodeFeatures.Names,
        RunsAreIndependent = Solutions.WantsOne && Solutions.Statement.Objective is null,
        IsFixed = Solutions.Statement.Objective is null && !strategy.WeighsFailures,
        MayEndEarly = Solutions.MayEndEarly,

        // Restarts repeat the work of a search that must be exhausted. With growing cutoffs that is a fixed share.
        DefaultPolicy = !strategy.IsRandom || Solutions.Enumerates ? Policy.None
            : Solutions.WantsOne ? null
            : new SharingPolicy(Policy.Geometric(100), from: 10_000),

        // The descent to the first leaf, by a rule of thumb for its length.
        Overhead = Math.Floor(Math.Sqrt(strategy.Phases.Sum(phase => phase.Vars.Count(x => Core[x].Size > 1))) / 2),
    };
}
