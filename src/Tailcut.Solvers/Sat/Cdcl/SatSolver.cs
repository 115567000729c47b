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
    private readonly VariableMap _variables;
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
        _variables = new VariableMap(_engine.External);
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
    public int VariableCount => _variables.Count;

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

    /// <summary>
    /// Requires from now on that at most so many of these literals are true. One that is given twice counts twice. The
    /// variables that this needs are hidden, and take none of your numbers.
    /// </summary>
    public void AddAtMost(int count, params ReadOnlySpan<int> literals) =>
        new Cardinality(_engine.External, _variables.AddHidden).AddAtMost(count, [.. Convert(literals)]);

    /// <summary>As <see cref="AddAtMost"/>, but at least so many must be true.</summary>
    public void AddAtLeast(int count, params ReadOnlySpan<int> literals) =>
        new Cardinality(_engine.External, _variables.AddHidden).AddAtMost(
            (long)literals.Length - count, Array.ConvertAll(Convert(literals).ToArray(), lit => ~lit));

    /// <summary>Finds a model in which the assumptions are true, or that there is none.</summary>
    /// <param name="assumptions">Literals that must hold in this call only.</param>
    /// <param name="cancellation">Stops the call. The solver keeps what it has learned, and can be used again.</param>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public SatAnswer Solve(ReadOnlySpan<int> assumptions = default, CancellationToken cancellation = default) =>
        Search(null, Convert(assumptions), cancellation)!;

    /// <summary>
    /// As <see cref="Solve"/>, but returns null after so many conflicts. Another call goes on from there.
    /// </summary>
    public SatAnswer? TrySolve(
        long conflicts, ReadOnlySpan<int> assumptions = default, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(conflicts);
        return Search(conflicts, Convert(assumptions), cancellation);
    }

    /// <summary>
    /// Lists models one by one, no two of which agree on all the given variables. Afterwards the solver has the same
    /// models as before.
    /// </summary>
    /// <param name="variables">By default, all that have been named when the listing starts.</param>
    /// <param name="assumptions">Literals that must hold in every model listed.</param>
    /// <param name="cancellation">Stops the listing, with an <see cref="OperationCanceledException"/>.</param>
    public IEnumerable<SatAnswer> EnumerateModels(
        IEnumerable<int>? variables = null, IEnumerable<int>? assumptions = null,
        CancellationToken cancellation = default)
    {
        int[] shown = [.. variables ?? Enumerable.Range(1, VariableCount)];
        Lit[] assumed = [.. Convert([.. assumptions ?? []])];
        Lit[] lits = [.. Convert(shown)];

        // The clauses that rule models out hold only while this literal is assumed.
        Lit isListing = _variables.AddHidden();
        try
        {
            while (Search(null, [isListing, .. assumed], cancellation) is { IsSatisfiable: true } model)
            {
                _engine.External.Add([~isListing, .. lits.Select((lit, at) => model.IsTrue(shown[at]) ? ~lit : lit)]);
                yield return model;
            }
        }
        finally
        {
            _engine.External.Add([~isListing]);
            FailedAssumptions = [];
        }
    }

    /// <summary>
    /// Finds some of the assumptions that cannot hold together, but can if any one of them is left out. It takes up to
    /// one search for each. Null if all the assumptions can hold; empty if the clauses have no model at all.
    /// </summary>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public IReadOnlyList<int>? FindMinimalCore(ReadOnlySpan<int> assumptions, CancellationToken cancellation = default)
    {
        if (Solve(assumptions, cancellation).IsSatisfiable)
        {
            return null;
        }

        // The first literals are known to be needed, so every smaller core has them too.
        int[] core = [.. assumptions.ToArray().Intersect(FailedAssumptions)];
        for (int needed = 0; needed < core.Length;)
        {
            if (Solve([.. core[..needed], .. core[(needed + 1)..]], cancellation).IsSatisfiable)
            {
                needed++;
            }
            else
            {
                core = [.. core.Intersect(FailedAssumptions)];
            }
        }

        return FailedAssumptions = core;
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

    private SatAnswer? Search(long? conflicts, ReadOnlySpan<Lit> assumptions, CancellationToken cancellation)
    {
        _engine.External.Assume(assumptions);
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
            FailedAssumptions = Array.ConvertAll(_engine.External.Assumptions.Failed.ToArray(), _variables.ToUser);
            return result.IsSolved ? _variables.ToUser(result.Value) : null;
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
        int highest = 0;
        foreach (int literal in literals)
        {
            highest = Math.Max(highest, Math.Abs(literal));
        }

        _variables.Grow(highest);
        Span<Lit> lits = _lits.Resize(literals.Length);
        for (int place = 0; place < literals.Length; place++)
        {
            lits[place] = _variables.ToEngine(literals[place]);
        }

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
