using static System.FormattableString;

namespace Tailcut;

/// <summary>What ShuffleSatz compares its candidates by.</summary>
internal enum ShuffleEstimator
{
    Weighted,
    Recursive,
    Knuth,
    Combined,
}

/// <summary>
/// Figure 8 of Kilby, Slaney, Thiébaux and Walsh (2006), with seeds for orderings. The winner starts again from its
/// root, which costs less than keeping every candidate in memory.
/// </summary>
internal sealed class ShufflePolicy(int candidates, int backtracks, ShuffleEstimator estimator) : Policy
{
    // The paper makes a probe for each backtrack. On its formulas a probe takes about 14 nodes, and a backtrack 2.
    private const double ProbeShare = 7;

    /// <exception cref="FormatException">There is no such estimator.</exception>
    public static ShuffleEstimator ParseEstimator(string text) => text.ToLowerInvariant() switch
    {
        "weighted" => ShuffleEstimator.Weighted,
        "recursive" => ShuffleEstimator.Recursive,
        "knuth" => ShuffleEstimator.Knuth,
        "combined" => ShuffleEstimator.Combined,
        _ => throw new FormatException($"'{text}' is not an estimator. Use weighted, recursive, knuth or combined."),
    };

    public override Scheduler Start(PolicyContext context)
    {
        RequireFit(context.Search);
        return new ShuffleScheduler(context, candidates, backtracks, estimator);
    }

    public override string ToString() => Invariant($"shuffle:{candidates}:{backtracks}")
        + (estimator == ShuffleEstimator.Weighted ? "" : $":{estimator}".ToLowerInvariant());

    internal override InputException? Objection(ISearch search) => ObjectionIfNoTree(search);

    private sealed class ShuffleScheduler(
        PolicyContext context, int candidates, int backtracks, ShuffleEstimator estimator) : Scheduler
    {
        private readonly Step[] _steps = new Step[context.Jobs];
        private (TreeSize Size, int Seed, int Solver)? _best;
        private int _started;
        private int _ended;

        public override Step Next(int job) => _steps[job] =
            _started < candidates ? Candidate()
            : _ended < candidates && context.MaySplit ? Step.Rest
            : Winner();

        public override void Observe(int job, in Run run)
        {
            _ended++;
            if (run.Outcome == Outcome.CutOff && SizeBy(_steps[job].Gauge?.Reading) is { } size
                && (_best is null || size.CompareTo(_best.Value.Size) < 0))
            {
                _best = (size, run.Seed, _steps[job].Solver);
            }
        }

        private TreeSize? SizeBy(TreeReading? reading) => estimator switch
        {
            ShuffleEstimator.Weighted => reading?.Unprobed.Weighted,
            ShuffleEstimator.Recursive => reading?.Unprobed.Recursive,
            ShuffleEstimator.Knuth => reading?.Knuth ?? reading?.Unprobed.Weighted,
            _ => reading?.Unprobed.Size,
        };

        private Step Candidate() => new(backtracks)
        {
            Solver = _started++ % Math.Max(1, context.Search.Solvers.Count),
            Gauge = estimator == ShuffleEstimator.Knuth ? new() { IsSurvey = true, ProbeShare = ProbeShare } : new(),
        };

        /// <summary>The best seed is used once. Any further run gets a new one.</summary>
        private Step Winner()
        {
            (TreeSize size, int seed, int solver) = _best.GetValueOrDefault();
            if (seed != 0)
            {
                string name = context.Search.Solvers.Count > 1 ? $" of {context.Search.Solvers[solver]}" : "";
                context.Explain?.Invoke(Invariant($"Seed {seed}{name} has the smallest tree: about {size} nodes."));
                _best = (size, 0, solver);
            }

            return new Step(double.PositiveInfinity) { Seed = seed, Solver = solver };
        }
    }
}
