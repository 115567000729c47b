namespace Tailcut;

/// <summary>Takes the best of a list of schedules: the fixed cutoffs, or the geometric schedules.</summary>
internal sealed class SelectingLearner : ScheduleLearner
{
    // Past this, instances are held out in groups, so that the table of costs does not grow with their number.
    private const int MostFolds = 2000;

    private readonly Schedule[] _candidates;
    private readonly double[][] _costs;
    private readonly double[] _totals;

    private SelectingLearner(
        TrainingSet set, IEnumerable<Schedule> candidates, double grain, CancellationToken cancellation)
    {
        _candidates = [.. candidates];
        _costs = Array.ConvertAll(_candidates, schedule =>
        {
            cancellation.ThrowIfCancellationRequested();
            double[] ofFold = new double[Math.Min(set.Instances.Length, MostFolds)];
            foreach ((int place, InstanceState instance) in set.Instances.Index())
            {
                ofFold[place % MostFolds] += instance.CostOf(schedule.Endless());
            }

            return ofFold;
        });
        _totals = Array.ConvertAll(_costs, costs => costs.Sum());
        LogProfiles = Math.Log(_candidates.Length * (1 + set.CostModel.Bound / grain));
    }

    public override double LogProfiles { get; }

    public override int AffordableFolds => MostFolds;

    public static SelectingLearner Fixed(TrainingSet set, double grain, CancellationToken cancellation) => new(
        set,
        set.Moves.Select(move =>
            new Schedule([new Block(move, set.CostModel.RunsToFill(set.CostModel.Bound, move.Cutoff))])),
        grain,
        cancellation);

    /// <summary>
    /// The paper's schedules, which start at one grain and grow by a power of 1.1, and some that start higher.
    /// </summary>
    public static ScheduleLearner Geometric(TrainingSet set, double grain, CancellationToken cancellation)
    {
        const int Starts = 16;
        int powers = (int)Math.Clamp(Math.Ceiling(Math.Log(set.CostModel.Bound / grain, 1.1)), 1, 400);
        static Schedule From(Move first, int power) => new([new Block(first, 1)], Math.Round(Math.Pow(1.1, power), 4));
        IEnumerable<Schedule> Papers(int solver) =>
            Enumerable.Range(1, powers).Select(power => From(new Move(solver, grain), power));
        static IEnumerable<Schedule> Higher(IGrouping<int, Move> own) =>
            from cutoff in CandidateMoves.Thin([.. own.Select(move => move.Cutoff)], Starts)
            from power in (int[])[1, 2, 3, 5, 7, 10, 15, 24]
            select From(new Move(own.Key, cutoff), power);

        IEnumerable<Schedule> candidates =
            set.Moves.GroupBy(move => move.Solver).SelectMany(own => Papers(own.Key).Concat(Higher(own)));
        return new SelectingLearner(set, candidates, grain, cancellation);
    }

    // Those held out are one whole fold, whose number is the first of them.
    // At a tie the later one wins, which has the longer cutoff and so is safer.
    public override Schedule Without(int[] heldOut, CancellationToken cancellation) =>
        _candidates[Enumerable.Range(0, _candidates.Length)
            .Reverse().MinBy(one => _totals[one] - heldOut.Take(1).Sum(fold => _costs[one][fold]))];
}
