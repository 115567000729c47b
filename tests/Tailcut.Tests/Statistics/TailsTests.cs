namespace Tailcut.Tests.Statistics;

public class TailsTests
{
    [Fact]
    public void Cut_off_runs_add_length_but_no_ending() =>
        Assert.Equal(0.43332, Tails.Above(Draw.Listed("2 3 3c 5 8c 13 40 50c"), 4).Index.Value, 1e-5);

    [Fact]
    public void A_power_law_is_heavy_and_its_index_is_covered()
    {
        var random = new SeededRandom(1);
        RightTail[] tails = [.. Enumerable.Range(0, 300)
            .Select(_ => Tails.Right(Draw.From(Draw.Pareto, 200, random, limit: 500))!)];
        Assert.InRange(tails.Count(tail => tail.Index.Low <= 0.5 && 0.5 <= tail.Index.High), 255, 290);
        Assert.InRange(tails.Count(tail => tail.IsHeavy == true), 295, 300);
    }

    [Fact]
    public void The_threshold_moves_up_to_where_the_power_law_starts()
    {
        RightTail tail = Tails.Right(Draw.From(
            share => share < 0.9 ? 50 + (50 * share / 0.9) : 100 * 0.1 / (1 - share), 5000, new SeededRandom(1)))!;
        Assert.InRange(tail.Threshold, 97, 200);
        Assert.Equal(1, tail.Index.Value, 0.15);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(100)]
    [InlineData(1000)]
    public void An_exponential_is_seldom_called_heavy(int runs)
    {
        var random = new SeededRandom(1);
        Assert.InRange(Enumerable.Range(0, 200)
            .Count(_ => Tails.Right(Draw.From(Draw.Exponential, runs, random))!.IsHeavy == true), 0, 4);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    public void The_left_index_is_the_power_with_which_answers_start(double index) =>
        Assert.Equal(index, Tails.Left(
            Draw.From(share => Math.Pow(share, 1 / index), 5000, new SeededRandom(1)))!.Value.Value, 0.1 * index);

    [Theory]
    [InlineData("7")]
    [InlineData("0 0 0 0 0 0 0 0 0 0 0 0")]
    [InlineData("5 5 5 5 5 5 5 5 5 5 5 5")]
    [InlineData("1c 2c 3c 4c 5c 6c 7c 8c 9c 10c 11c 12c")]
    public void Runs_that_show_no_tail_get_no_index(string runs)
    {
        Assert.Null(Tails.Right(Draw.Listed(runs)));
        Assert.Null(Tails.Left(Draw.Listed(runs)));
    }
}
