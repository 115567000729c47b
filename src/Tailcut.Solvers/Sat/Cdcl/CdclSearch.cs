using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// The clause-learning engine as a search, for one call. Its cost is conflicts, and a new run is a restart that keeps
/// the learned clauses, the variable order and the phases. <see cref="Policy.Glue"/> suits it best.
/// </summary>
public sealed class CdclSearch : ISearch<SatAnswer>
{
    // Local search gets as much work as clause learning, if the formula looks random.
    private const double RandomWalkEffort = 1;

    private readonly Renumbering _problem;
    private readonly CdclOptions _options;
    private readonly ProofFile? _proof;
    private readonly ClauseExchange? _exchange;
    private int _workers;

    /// <summary>Prepares a search. Each job copies the formula when it starts.</summary>
    /// <exception cref="ArgumentException">A proof is asked of independent runs.</exception>
    public CdclSearch(Formula formula, CdclOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(formula);
        _problem = new Renumbering(formula);
        _options = options ??= new CdclOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Jobs);
        if (options is { RunsAreIndependent: true, Proof: not null })
        {
            throw new ArgumentException("Independent runs cannot write one proof.", nameof(options));
        }

        if (EngineSelector.IsLargeAndRandom(_problem.Formula))
        {
            _options = options with { Tuning = options.Tuning with { WalkEffort = RandomWalkEffort } };
        }

        _proof = options.Proof is null ? null : new ProofFile(options.Proof, options.ProofFormat);
        _exchange = options.Jobs > 1 ? new ClauseExchange(options.Tuning.ExchangeCapacity) : null;
    }

    /// <inheritdoc/>
    public CostUnit Unit => CostUnit.Conflicts;

    /// <inheritdoc/>
    public bool RunsAreIndependent => _options.RunsAreIndependent;

    /// <summary>
    /// After each conflict: the learned clause's <c>glue</c>; <c>stable</c>, which is 1 in the stable mode and 0 in the
    /// focused one; the conflict's decision <c>level</c>; and how many variables are still <c>free</c> at the root.
    /// Independent runs show none.
    /// </summary>
    public IReadOnlyList<string> Features => _options.RunsAreIndependent ? [] : Engine.Features;

    Policy? ISearch.DefaultPolicy => _options.RunsAreIndependent ? null : Policy.Glue;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">There is a proof, and more jobs than the options said.</exception>
    public IRunner<SatAnswer> CreateRunner(int solver)
    {
        if (_options.RunsAreIndependent)
        {
            return new IndependentRunner(_problem, _options.Tuning with { Shuffles = true });
        }

        int worker = Interlocked.Increment(ref _workers) - 1;
        return _proof is null || worker < _options.Jobs
            ? new CdclRunner(_problem, _options.Tuning.ForWorker(worker), _proof, _exchange, worker)
            : throw new InvalidOperationException(
                "A search that writes a proof serves one call, with no more jobs than CdclOptions.Jobs.");
    }
}
