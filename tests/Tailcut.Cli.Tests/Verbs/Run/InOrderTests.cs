namespace Tailcut.Cli.Tests.Verbs.Commands;

public sealed class InOrderTests : BatchTestBase
{
    [Theory]
    [InlineData("a --jobs 1")]
    [InlineData("a --jobs 5")]
    [InlineData("a b --jobs 5")]
    public void The_first_success_in_order_wins_though_later_attempts_end_sooner(string options)
    {
        Input("a", $"case $1 in {SeedOf(1)}) sleep 0.3; exit 1;; {SeedOf(2)}) sleep 0.8;; {SeedOf(3)}) exit 9;; esac");
        Input("b", "true");

        Run($"{options} --in-order --final-exit 9").Expect(0);

        Assert.StartsWith($"{SeedOf(2)}", Each("seed"));
    }

    [Fact]
    public void A_success_behind_an_attempt_that_never_ends_does_not_count()
    {
        Input("a", $"[ $1 != {SeedOf(1)} ] || exec sleep 60");

        Run("a --in-order --jobs 2 --timeout 2s").Expect(1);

        Assert.Equal("timeout", Each("status"));
    }

    [Theory]
    [InlineData("--policy auto", "depend on the runs before")]
    [InlineData("--policy luby", "depends on the machine")]
    [InlineData("--stall 1s", "--stall does not act the same")]
    [InlineData("--minimize (.) --timeout 1s", "Add --max-attempts")]
    public void What_cannot_repeat_is_refused(string options, string cause)
    {
        Input("a", "true");

        Assert.Contains(cause, Run($"a --in-order {options}").Expect(125).Error);
    }
}
