using static System.FormattableString;

namespace Tailcut;

/// <summary>
/// The label-efficient forecaster (Theorem 5) over the 2-regular schedules, as paths in their profile graph. With
/// chance γ a call explores: it cuts run j at B/j, and Lemma 3 gives every edge its cost. Otherwise it follows a path
/// drawn in proportion to exp(−η × its estimated cost so far). For the number of instances, it takes the number so far.
/// </summary>
internal sealed class PathRound : IOnlineRound
{
    /// <summary>B, in the paper's units of time.</summary>
    public const int Grains = 64;

    private static readonly CostModel InGrains = new(Grains, 0);

    private static readonly ProfileGraph Graph = ProfileGraph.Build(
        [.. Sequences.Geometric(1, 2).TakeWhile(length => length <= Grains).Select(length => new Move(0, length))],
        InGrains,
        new Regularity(2, 1),
        long.MaxValue)!;

    private static readonly double LogSchedules = Graph.LogSums(new double[Graph.Edges], 0)[0];

    private readonly double[] _weights;
    private readonly double _calls;
    private readonly double _gamma;
    private readonly Exploration? _exploration;

    public PathRound(PolicyContext context, double bound, ReadOnlySpan<double> state)
    {
        bool isKnown = state.Length == 1 + Graph.Edges;
        _calls = 1 + (isKnown ? state[0] : 0);
        _weights = isKnown ? state[1..].ToArray() : new double[Graph.Edges];
        (double eta, _gamma) = Rates(LogSchedules, _calls, Grains);

        var random = new SeededRandom(context.MasterSeed);
        if (random.NextDouble() < _gamma)
        {
            context.Explain?.Invoke(Invariant(
                $"This call explores, as {_gamma:0%} do: it makes {Grains} runs, and cuts run j at the bound over j."));
            Schedule = _exploration = new Exploration(bound / Grains, context.Jobs);
            return;
        }

        Schedule path = Graph.DrawPath(_weights, eta / Grains, random);
        double first = path.Blocks[0].Move.Cutoff * bound / Grains;
        context.Explain?.Invoke(Invariant($"It follows a schedule drawn by estimated cost, starting at {first:G3}."));
        Schedule = new ListedSteps(path.Moves().Select(move => move.Cutoff * bound / Grains));
    }

    public Scheduler Schedule { get; }

    public bool IsMeasuring => _exploration is not null;

    /// <summary>Theorem 5's learning rate and chance of exploring.</summary>
    public static (double Eta, double Gamma) Rates(double logSchedules, double instances, int bound)
    {
        double twiceHarmonic = 2 * WeightedChoice.Total([.. Enumerable.Range(1, bound).Select(j => 1.0 / j)]);
        double eta = PortableMath.Pow(logSchedules / (instances * Math.Sqrt(twiceHarmonic)), 2.0 / 3);
        return (eta, Math.Min(1, Math.Sqrt(eta / twiceHarmonic)));
    }

    public IEnumerable<double> Learn(double loss)
    {
        if (_exploration is not null)
        {
            Graph.Weigh(new TraceState([new Trace([.. _exploration.Runs])], InGrains), 1 / _gamma, _weights);
        }

        return _weights.Select(weight => Math.Round(weight, 2)).Prepend(_calls);
    }

    private sealed class Exploration(double grain, int jobs) : Scheduler
    {
        private readonly int[] _numbers = new int[jobs];
        private int _started;

        /// <summary>The measured runs, with their costs in grains.</summary>
        public List<Run> Runs { get; } = [];

        internal override bool IsExploring => Runs.Count < Grains;

        // A job with nothing left to measure makes the shortest run, until the others have finished.
        public override Step Next(int job) => new(grain * Grains / Math.Min(_numbers[job] = ++_started, Grains));

        public override void Observe(int job, in Run run)
        {
            if (_numbers[job] <= Grains)
            {
                Runs.Add(new Run(run.Cost / grain, run.Outcome) { Limit = (double)Grains / _numbers[job] });
            }
        }
    }
}
