namespace Tailcut.Tests.Randomness;

public sealed class SeedRangeTests
{
    [Theory]
    [InlineData("5-5", 5, 1)]
    [InlineData("0-2", 1, 2)]
    [InlineData("10-73", 10, 64)]
    [InlineData("0-65535", 1, 65_535)]
    [InlineData("1999999001-4294967295", 1_999_999_001, 1000)]
    public void Every_seed_of_a_range_comes_once_before_any_comes_again(string text, int first, int count)
    {
        SeedRange range = SeedRange.Parse(text);
        foreach (long master in (long[])[0, 1, -77])
        {
            int[] seeds = [.. Enumerable.Range(1, count).Select(attempt => SeedRange.SeedOf(range, master, attempt))];

            Assert.Equal(Enumerable.Range(first, count), seeds.Order());
            Assert.Equal(seeds[0], SeedRange.SeedOf(range, master, count + 1));
        }
    }

    [Fact]
    public void Calls_start_at_different_seeds() => Assert.InRange(
        Enumerable.Range(1, 200).Select(master => SeedRange.SeedOf(new(1, 100), master, 1)).Distinct().Count(),
        70, 100);
}
