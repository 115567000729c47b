using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead;
using Tailcut.Solvers.Sat.Lookahead.Simplifying;

namespace Tailcut.Solvers.Tests.Sat.Lookahead;

/// <summary>What the driver relies on, for the dense prober and the sparse one.</summary>
public class LookaheadRunTests
{
    private const double NoCutoff = double.PositiveInfinity;

    private static readonly Formula Unsatisfiable = Formulas.RandomKSat(3, 160, 740, seed: 1);

    public static TheoryData<bool> Probers => [true, false];

    [Theory]
    [MemberData(nameof(Probers))]
    public void A_seed_gives_one_run_whatever_the_runner_did_before(bool isDense)
    {
        using IRunner<SatAnswer> used = Runner(isDense);
        HashSet<double> costs = [];
        for (int seed = 1; seed <= 5; seed++)
        {
            using IRunner<SatAnswer> fresh = Runner(isDense);
            Run(used, new(100 + seed, 3 * seed));
            double cost = Run(fresh, new(seed, NoCutoff)).Cost;
            Assert.Equal(cost, Run(used, new(seed, NoCutoff)).Cost);
            costs.Add(cost);
        }

        Assert.True(costs.Count > 2, "seeds should differ");
    }

    [Theory]
    [MemberData(nameof(Probers))]
    public void A_run_resumed_after_every_backtrack_is_the_same_run(bool isDense)
    {
        using IRunner<SatAnswer> runner = Runner(isDense);
        double whole = Run(runner, new(9, NoCutoff)).Cost;
        Assert.True(whole > 20);
        for (int cutoff = 1; cutoff <= whole; cutoff++)
        {
            Ending<SatAnswer> ending = Run(runner, new(9, cutoff) { IsResumed = cutoff > 1 });
            Assert.Equal((cutoff < whole ? Outcome.CutOff : Outcome.Solved, cutoff), (ending.Outcome, ending.Cost));
        }
    }

    [Theory]
    [MemberData(nameof(Probers))]
    public void The_deterministic_search_ignores_the_seed(bool isDense)
    {
        using IRunner<SatAnswer> runner = Runner(isDense, new() { IsDeterministic = true });
        Assert.Equal(Run(runner, new(1, NoCutoff)).Cost, Run(runner, new(2, NoCutoff)).Cost);
    }

    [Theory]
    [MemberData(nameof(Probers))]
    public void Searching_and_restarting_allocate_nothing(bool isDense)
    {
        foreach (LookaheadOptions options in (LookaheadOptions[])[new(), new() { NoiseRank = 0.05 }])
        {
            using IRunner<SatAnswer> runner = Runner(isDense, options);
            Run(runner, new(1, NoCutoff));
            Assert.Equal(0, Allocation.Of(() =>
            {
                Run(runner, new(2, 5));
                Run(runner, new(3, NoCutoff));
            }));
        }
    }

    [Fact]
    public void A_watcher_or_a_token_cuts_a_run()
    {
        using IRunner<SatAnswer> runner = Runner(isDense: true);
        Ending<SatAnswer> cut = Run(runner, new(1, NoCutoff) { Watcher = new CutAt(7) });

        // Reports come at choice points, and two leaves may lie between them.
        Assert.Equal(Outcome.CutOff, cut.Outcome);
        Assert.InRange(cut.Cost, 7, 9);
        Assert.Equal(cut, Run(runner, new(1, NoCutoff) { IsResumed = true }, new(canceled: true)));
    }

    [Fact]
    public void The_two_noise_rules_leave_different_candidates()
    {
        static int[] Chosen(LookaheadOptions options)
        {
            var ranking = new Ranking(options.Rule);
            foreach (int score in (int[])[18, 20, 100, 17, 19])
            {
                ranking.Add(score, score, 0);
            }

            var random = new SeededRandom(1);
            return [.. Enumerable.Range(0, 200).Select(_ => ranking.Choose(random)).Distinct().Order()];
        }

        Assert.Equal([100], Chosen(new() { Noise = 40 }));
        Assert.Equal([19, 20, 100], Chosen(new() { Noise = 81.5 }));
        Assert.Equal([20, 100], Chosen(new() { NoiseRank = 0.4 }));
    }

    [Fact]
    public void Wrong_options_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(
            () => new LookaheadSearch(Unsatisfiable, new() { Noise = double.NaN }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new LookaheadSearch(Unsatisfiable, new() { NoiseRank = 40 }));
        Assert.Throws<ArgumentException>(
            () => new LookaheadSearch(Unsatisfiable, new() { Noise = 5, IsDeterministic = true }));
    }

    private static IRunner<SatAnswer> Runner(bool isDense, LookaheadOptions? options = null) =>
        new LookaheadSearch(Unsatisfiable, options ?? new(), Preprocessor.Simplify, _ => isDense).CreateRunner(0);

    private static Ending<SatAnswer> Run(IRunner<SatAnswer> runner, Trial trial, CancellationToken stop = default)
    {
        ValueTask<Ending<SatAnswer>> run = runner.RunAsync(trial, stop);
        return run.IsCompleted ? run.Result : throw new InvalidOperationException("The engine is synchronous.");
    }

    private sealed class CutAt(double limit) : IRunWatcher
    {
        public bool ShouldCut(double cost, ReadOnlySpan<double> features) => cost >= limit;
    }
}
