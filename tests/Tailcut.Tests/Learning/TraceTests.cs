namespace Tailcut.Tests.Learning;

public sealed class TraceTests
{
    private const double Never = double.PositiveInfinity;

    [Theory]
    [InlineData(2.0 / 3, 3.0)]
    [InlineData(8.0 / 15, 3.0, 1.0)]
    [InlineData(8.0 / 15, 1.0, 3.0)]
    [InlineData(7.0 / 30, 2.0, 2.0, 1.0)]
    [InlineData(0.0, 10.0)]
    public void Lemma_3_gives_the_worked_values(double unsolved, params double[] profile)
    {
        InstanceState state = StandingOf([9, Never, 2, Never, 1, Never, Never, 1, Never, Never, Never, Never]);

        Array.ForEach(profile, cutoff => state.Take(new Block(new Move(0, cutoff), 1)));

        Assert.Equal(unsolved, state.Unsolved, 12);
    }

    [Fact]
    public void The_estimated_cost_of_every_schedule_is_unbiased()
    {
        const int Bound = 6;
        double[] lengths = [1, 3, 9];
        InstanceState[] everyTrace = [.. Enumerable.Range(0, 729).Select(
            code => StandingOf([.. Enumerable.Range(0, Bound).Select(j => lengths[code / (int)Math.Pow(3, j) % 3])]))];

        foreach (double[] cutoffs in Examples.AllSchedules(Bound))
        {
            Block[] blocks = Array.ConvertAll(cutoffs, cutoff => new Block(new Move(0, cutoff), 1));
            Assert.Equal(
                Examples.Cost(lengths, cutoffs, Bound), everyTrace.Average(state => state.CostOf(blocks)), 9);
        }
    }

    [Fact]
    public void A_moves_gain_is_what_taking_it_solves()
    {
        Move[] moves = [new(0, 1), new(0, 2), new(0, 9)];
        InstanceState state = StandingOf([9, Never, 2, Never, 1, Never, Never, 1, Never, Never, Never, Never]);
        state.Skip(new Block(moves[0], 2));
        state.Skip(new Block(moves[1], 1));
        double[] gains = new double[moves.Length];

        state.AddGains(moves, gains);

        foreach ((int i, Move move) in moves.Index())
        {
            InstanceState after = state.Copy();
            after.Skip(new Block(move, 1));
            Assert.Equal(state.Unsolved - after.Unsolved, gains[i], 12);
        }
    }

    [Fact]
    public void Harmonic_limits_are_recognised_and_set_the_bound()
    {
        Run[] runs = RunsOf([9, Never, 2, Never, 1, Never]);
        Run[] level = Array.ConvertAll(runs, run => run with { Limit = 6 });

        Assert.Equal((Estimator.Lemma3, 6.0), Chosen(runs));
        Assert.Equal(Estimator.KaplanMeier, Chosen(level).Item1);

        static (Estimator?, double) Chosen(Run[] runs) =>
            ScheduleTrainer.Train(Examples.Of(runs), new LearningOptions(Method.Greedy)) is var trained
                ? (trained.Options.Estimator, trained.CostModel.Bound)
                : default;
    }

    private static Run[] RunsOf(double[] trace) =>
        [.. trace.Select((length, j) => (double)trace.Length / (j + 1) is var limit && length <= limit
        ? new Run(length, Outcome.Solved) { Limit = limit }
        : new Run(limit, Outcome.CutOff) { Limit = limit })];

    private static TraceState StandingOf(double[] trace) =>
        new([new Trace(RunsOf(trace))], new CostModel(trace.Length, 0));
}
