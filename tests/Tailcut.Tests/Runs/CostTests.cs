namespace Tailcut.Tests.Runs;

public sealed class CostTests
{
    [Theory]
    [InlineData("250ms", 0.25, true)]
    [InlineData("70 MS", 0.07, true)]
    [InlineData("2s", 2, true)]
    [InlineData("5m", 300, true)]
    [InlineData("1.5min", 90, true)]
    [InlineData("1h", 3600, true)]
    [InlineData("1e3", 1000, false)]
    public void Times_and_counts_are_read_and_written_back(string text, double value, bool isTime)
    {
        Cost cost = Cost.Parse(text);

        Assert.Equal((value, isTime), (cost.Value, cost.IsTime));
        Assert.Equal(cost, Cost.Parse(cost.ToString()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("-1s")]
    [InlineData("1,5s")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    [InlineData("3 weeks")]
    public void Anything_else_is_refused(string text) => Assert.Throws<FormatException>(() => Cost.Parse(text));
}
