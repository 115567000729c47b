using Tailcut.Solvers.Sat.Lookahead;
using Tailcut.Solvers.Sat.Lookahead.Dense;
using Tailcut.Solvers.Sat.Lookahead.Simplifying;
using Tailcut.Solvers.Sat.Lookahead.Sparse;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// A complete, randomized look-ahead search for a model, of Satz's kind. Its runs are independent and can be resumed.
/// A run costs one backtrack for each leaf of its tree, the last included, so the least cost is 1.
/// </summary>
public sealed class LookaheadSearch : ISearch<SatAnswer>, IHasTrees<SatAnswer>
{
    private readonly Formula _formula;
    private readonly Reduction _reduction;
    private readonly LookaheadOptions _options;

    // Null where the formula is small enough to be swept whole.
    private readonly ClauseIndex? _index;

    /// <summary>Simplifies the formula once, for all runs.</summary>
    public LookaheadSearch(Formula formula, LookaheadOptions? options = null)
        : this(formula, options ?? new(), Preprocessor.Simplify, DenseProber.Suits)
    {
    }

    internal LookaheadSearch(
        Formula formula, LookaheadOptions options, Func<Formula, Reduction> simplify, Func<Formula, bool> isDense)
    {
        ArgumentNullException.ThrowIfNull(formula);
        options.Validate();
        _formula = formula;
        _reduction = simplify(formula);
        _index = isDense(_reduction.Formula) ? null : new ClauseIndex(_reduction.Formula);
        _options = options == new LookaheadOptions()
            ? options with { Noise = _index is null ? DenseProber.DefaultNoise : SparseProber.DefaultNoise }
            : options;
        Trees = new TreeSearch<SatAnswer>(CreateTree) { IsFixed = true, Features = LookaheadTree.Features };
    }

    /// <inheritdoc/>
    public CostUnit Unit => CostUnit.Backtracks;

    /// <inheritdoc/>
    public bool CanResume => true;

    /// <inheritdoc/>
    public bool CanSplit => true;

    /// <inheritdoc/>
    public IReadOnlyList<string> Features => Trees.Features;

    /// <summary>
    /// The descent to a run's first leaf, by a rule of thumb for its length. Starting itself is free.
    /// </summary>
    public double Overhead => Math.Floor(Math.Sqrt(_reduction.Formula.VariableCount) / 2);

    TreeSearch<SatAnswer> IHasTrees<SatAnswer>.Trees => Trees;

    internal TreeSearch<SatAnswer> Trees { get; }

    /// <inheritdoc/>
    public IRunner<SatAnswer> CreateRunner(int solver) => Trees.CreateRunner(solver);

    private LookaheadTree CreateTree()
    {
        Prober prober = _index is null ? new DenseProber(_reduction.Formula) : new SparseProber(_index);
        return new LookaheadTree(prober, new Ranking(_options.Rule), AnswerFrom);
    }

    private SatAnswer AnswerFrom(bool[] values) =>
        ModelChecker.Checked(_formula, SatAnswer.Satisfiable(_reduction.Restore(values)));
}
