using Tailcut.Watching;

namespace Tailcut.Tests.Watching;

public sealed class SummaryTests
{
    [Theory]
    [InlineData("omen@1", 4)]
    [InlineData("omen@5", 10)]
    [InlineData("omen.mean@5", 5.5)]
    [InlineData("omen.min@5", 1)]
    [InlineData("omen.max@5", 10)]
    [InlineData("omen.trend@5", 2)]
    [InlineData("omen.change@5", 3)]
    [InlineData("run.cost@5", 5)]
    [InlineData("omen@10", float.NaN)]
    public void A_run_keeps_the_summaries_of_the_checkpoints_that_it_reached(string name, float value)
    {
        double[] omens = [4, 1, double.NaN, 7, 10, 99];

        Run run = Watched.Sample(_ => new Case(7, step => omens[step - 1]), 1)[0];

        Assert.Equal(value, run.Features![name]);
        Assert.Equal(name, Summary.Parse(name).ToString());
    }

    [Theory]
    [InlineData("a.b", "c")]
    [InlineData("a", "a")]
    public void Names_that_a_log_could_not_tell_apart_are_refused(params string[] names) =>
        Assert.NotNull(SummaryLayout.FaultOf(names));

    [Fact]
    public void Watching_allocates_nothing()
    {
        var watcher =
            new RuleWatcher(new([new(0, 50, Summary.Parse("a.mean@20"), 0, 2), new(50), new(50)]), [0, 0, 0], 1);
        var observer = new RunObserver(new SummaryLayout(["a"], 100));
        double[] cutoffs = [60, 0, 1000];
        void Watch()
        {
            watcher.Start(cutoffs);
            observer.Follow(watcher, isResumed: false);
            for (int step = 1; step <= 200; step++)
            {
                observer.ShouldCut(step, [step]);
            }
        }

        Watch();

        Assert.Equal(0, Allocation.Of(Watch));
        Assert.Equal(1050, observer.Cutoff);
    }
}
