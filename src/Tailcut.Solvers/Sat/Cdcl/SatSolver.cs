using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// An incremental SAT solver: add clauses, solve under assumptions, add more, and solve again with all that was
/// learned. Literals are numbered as in DIMACS, and naming a variable makes it and all below it exist. Not for several
/// threads at once.
/// </summary>
public sealed class SatSolver
{
    private readonly Engine _engine;
    private readonly Vec<Lit> _lits = new();
    private readonly long _seed;
    private LastingPolicy? _policy;
    private bool _isSolving;

    /// <summary>Makes a solver that holds a formula's clauses, or none.</summary>
    /// <param name="formula">The first clauses.</param>
    /// <param name="seed">For its few random choices. The same calls with the same seed give the same answers.</param>
    public SatSolver(Formula? formula = null, long seed = 1)
        : this(formula, seed, Tuning.Default)
    {
    }

    internal SatSolver(Formula? formula, long seed, Tuning tuning, ITheory? theory = null)
    {
        _seed = seed;
        _engine = new Engine(seed, tuning, theory: theory);
        _engine.OnProgress = () => Progress?.Report(new SatProgress(Conflicts, _engine.Clauses.ActiveCount));
        if (formula is not null)
        {
            _engine.External.Load(formula, CancellationToken.None);
        }
    }

    /// <summary>When to restart. It goes on from one call to the next.</summary>
    public Policy Policy { get; init; } = Policy.Glue;

    /// <summary>Told after every thousand conflicts, on the thread that is solving.</summary>
    public IProgress<SatProgress>? Progress { get; init; }

    /// <summary>The highest variable named so far.</summary>
    public int VariableCount => _engine.External.VariableCount;

    /// <summary>The conflicts of all calls so far.</summary>
    public long Conflicts => _engine.Conflicts;

    /// <summary>
    /// After an unsatisfiable answer, some of the assumptions that cannot hold together; not always the fewest. If it
    /// is empty, the clauses have no model at all. Empty after any other outcome.
    /// </summary>
    public IReadOnlyList<int> FailedAssumptions { get; private set; } = [];

    internal Engine Engine => _engine;

    /// <summary>Adds the variable after the highest one, and returns it.</summary>
    public int NewVariable()
    {
        Convert([VariableCount + 1]);
        return VariableCount;
    }

    /// <summary>Requires from now on that one of these literals is true. With none, there is no model.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A literal is 0, or beyond 100 million.</exception>
    public void AddClause(params ReadOnlySpan<int> literals) => _engine.External.Add(Convert(literals));

    /// <summary>Finds a model in which the assumptions are true, or that there is none.</summary>
    /// <param name="assumptions">Literals that must hold in this call only.</param>
    /// <param name="cancellation">Stops the call. The solver keeps what it has learned, and can be used again.</param>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public SatAnswer Solve(ReadOnlySpan<int> assumptions = default, CancellationToken cancellation = default) =>
        Search(null, assumptions, cancellation)!;

    /// <summary>
    /// As <see cref="Solve"/>, but returns null after so many conflicts. Another call goes on from there.
    /// </summary>
    public SatAnswer? TrySolve(
        long conflicts, ReadOnlySpan<int> assumptions = default, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(conflicts);
        return Search(conflicts, assumptions, cancellation);
    }

    /// <summary>For a runner, to which being stopped is one more way of being cut off.</summary>
    internal SatAnswer? TrySolveUntilStopped(long conflicts, CancellationToken stop)
    {
        try
        {
            return Search(conflicts, [], stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }

    private SatAnswer? Search(long? conflicts, ReadOnlySpan<int> assumptions, CancellationToken cancellation)
    {
        _engine.External.Assume(Convert(assumptions));
        FailedAssumptions = [];
        var options = new RestartOptions
        {
            Policy = _policy ??= new LastingPolicy(Policy),
            Seed = _seed,
            MaxCost = conflicts is { } limit ? (Cost)limit : (Cost?)null,
        };
        _isSolving = true;
        try
        {
            RestartResult<SatAnswer> result = Restart.Run(new EngineSearch(_engine), options, cancellation);
            FailedAssumptions = Array.ConvertAll(_engine.External.Assumptions.Failed.ToArray(), lit => lit.ToDimacs());
            return result.IsSolved ? result.Value : null;
        }
        finally
        {
            _isSolving = false;
        }
    }

    private ReadOnlySpan<Lit> Convert(ReadOnlySpan<int> literals)
    {
        if (_isSolving)
        {
            throw new InvalidOperationException("The solver cannot be changed or started while it is solving.");
        }

        Formula.RequireLiterals(literals);
        Span<Lit> lits = _lits.Resize(literals.Length);
        int highest = 0;
        for (int place = 0; place < literals.Length; place++)
        {
            lits[place] = Lit.FromDimacs(literals[place]);
            highest = Math.Max(highest, Math.Abs(literals[place]));
        }

        _engine.External.Grow(highest);
        return lits;
    }

    /// <summary>
    /// Gives every call the first one's scheduler, so that many short calls restart as one long one would.
    /// </summary>
    private sealed class LastingPolicy(Policy policy) : Policy
    {
        private Scheduler? _scheduler;

        public override Scheduler Start(PolicyContext context) => _scheduler ??= policy.Start(context);
    }
}
