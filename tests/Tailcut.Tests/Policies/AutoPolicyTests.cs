using static Tailcut.Tests.Policies.Played;

namespace Tailcut.Tests.Policies;

public sealed class AutoPolicyTests
{
    [Fact]
    public void A_steady_family_costs_little_more_than_no_restarts()
    {
        var replay = new Replay(Family(100, Steady)) { Overhead = 10, Repeats = 2 };

        Assert.InRange(replay.Play(Policy.Auto).MeanCost / replay.Play(Policy.None).MeanCost, 0.99, 1.05);
    }

    [Fact]
    public void A_steady_first_call_costs_under_three_times_on_average()
    {
        double mean = Enumerable.Range(0, 60).Select(i => 0.1 * Math.Pow(36_000, i / 59.0)).Average(length =>
            new Replay(Family(1, (_, _) => length, CostUnit.Seconds)) { Overhead = 0.002, Repeats = 1 }.Play(
                Policy.Auto).MeanCost / length);

        Assert.InRange(mean, 1, 3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    public void A_trivial_command_is_never_cut_for_the_jitter_of_its_start(double overhead)
    {
        Recording family = Family(80, (_, share) => share < 0.9 ? 0.001 : 0.05, CostUnit.Seconds);

        Assert.All(
            new Replay(family) { Overhead = overhead, Repeats = 1 }.Calls(Policy.Auto), runs => Assert.Single(runs));
    }

    [Fact]
    public void Cutoffs_fall_below_100_ms_once_runs_have_shown_that_it_pays()
    {
        Recording family = Family(30, (_, share) => share < 0.2 ? 0.004 : 60, CostUnit.Seconds);

        List<List<Run>> calls = new Replay(family) { Overhead = 0.001, Repeats = 1 }.Calls(Policy.Auto);

        Assert.All(calls[0], run => Assert.InRange(run.Limit, 0.1, double.PositiveInfinity));
        Assert.InRange(calls[^1][0].Limit, 0.004, 0.012);
    }

    [Fact]
    public void A_heavy_tail_is_cut_nearly_as_well_as_in_hindsight() =>
        Assert.InRange(
            new Replay(Family(100, Heavy)) { Overhead = 10, Repeats = 8 }.AgainstBestFixed(Policy.Auto), 0.8, 1.25);

    [Fact]
    public void It_follows_a_family_whose_machine_changes()
    {
        Recording family = Family(60, (i, share) => (i < 30 ? 1 : 20) * (share < 0.25 ? 80 + 160 * share : 1e6));

        List<List<Run>> calls = new Replay(family) { Overhead = 10, Repeats = 1 }.Calls(Policy.Auto);

        Assert.InRange(calls[29][0].Limit, 100, 220);
        Assert.InRange(calls[59][0].Limit, 2000, 4700);
    }

    [Fact]
    public void Overhead_lengthens_the_cutoff()
    {
        double Cutoff(double overhead) =>
            new Replay(Family(50, Heavy)) { Overhead = overhead, Repeats = 1 }.Calls(Policy.Auto)[^1][0].Limit;

        Assert.True(Cutoff(20_000) > 8 * Cutoff(1));
    }

    [Fact]
    public void Runs_that_fail_slowly_are_cut_before_they_do()
    {
        var recording = new Recording(CostUnit.Steps);
        for (int i = 0; i < 40; i++)
        {
            recording.Add($"{i}", [new(
                90, Outcome.Solved), new(3000, Outcome.Failed), new(3100, Outcome.Failed), new(2900, Outcome.Failed)]);
        }

        Assert.InRange(new Replay(recording) { Overhead = 10, Repeats = 1 }.Calls(Policy.Auto)[^1][0].Limit, 90, 200);
    }

    [Fact]
    public void It_stays_complete_when_the_history_misleads()
    {
        Recording family = Family(41, (i, share) => i < 40 ? (share < 0.3 ? 5 : 1e9) : 1e7);

        List<Run> last = new Replay(family) { Repeats = 1 }.Calls(Policy.Auto)[^1];

        Assert.Equal(Outcome.Solved, last[^1].Outcome);
        Assert.InRange(last.Sum(run => run.Cost), 1e7, 1e8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void Where_runs_resume_no_call_costs_more_than_twice_its_first_attempt(double overhead)
    {
        // Lucky instances teach it to restart; the steady ones between them are like unsatisfiable formulas.
        Recording family = Family(60, (i, share) => i % 6 == 0 ? Math.Pow(5, 1 + i / 9.0) : share < 0.2 ? 5 : 1e9);

        List<List<Run>> calls =
            new Replay(family) { CanResume = true, Overhead = overhead, Repeats = 1 }.Calls(Policy.Auto);

        Assert.All(calls, runs => Assert.InRange(
            runs.Sum(run => run.Cost + overhead), 0, 2 * runs.Single(run => run.Attempt == 1).Cost + overhead));
        Assert.All(calls.Where((_, i) => i % 6 == 0), runs =>
            Assert.Equal(1, runs.Single(run => run.Outcome == Outcome.Solved).Attempt));
    }

    [Fact]
    public void Beside_the_long_run_a_rare_short_seed_is_found_with_no_history()
    {
        var replay = new Replay(
            Family(1, (_, share) => share < 0.0125 ? 10 : 1e12))
        { CanResume = true, Overhead = 40, Repeats = 40 };

        Assert.InRange(replay.AgainstBestFixed(Policy.Auto), 1, 25);
    }

    [Fact]
    public void A_master_seed_repeats_a_call_on_any_machine()
    {
        RestartResult<int?> result = Call(share => share < 0.004 ? 700 : 1e15, new RestartOptions { Seed = 11 });

        Assert.Equal((3817L, 121_011.0), (result.Attempts, result.Cost));
    }

    [Fact]
    public void A_hint_spares_a_first_call_most_of_its_search_for_the_scale()
    {
        RestartResult<int?> result = Call(_ => 1e6, new RestartOptions { Seed = 1, Expected = 1e6 });

        Assert.InRange(result.Cost, 1e6, 1.3e6);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Of_two_jobs_one_is_never_cut_unless_the_history_shows_waste(bool isHeavy, bool isUncut)
    {
        var options = new RestartOptions { History = new MemoryHistory() };
        for (int call = 0; call < 20; call++)
        {
            Call(share => isHeavy ? Heavy(0, share) : Steady(0, share), options with { Seed = call });
        }

        Assert.Equal(isUncut, double.IsInfinity(Start(options.History, jobs: 2).Next(0).Cutoff));
        Assert.True(double.IsInfinity(Start(null, jobs: 2).Next(0).Cutoff));
    }

    [Fact]
    public void It_learns_from_the_runs_of_other_policies_and_from_a_damaged_state()
    {
        var history = new MemoryHistory();
        Call(share => share < 0.2 ? 5000 : 1e9, new RestartOptions
        {
            Policy = Policy.Fixed(
            1e6),
            KeepGoing = true,
            MaxAttempts = 300,
            History = history,
            Seed = 1
        });
        history.WriteState("default", CostUnit.Steps, "auto", "1\n5 6 999 0 1");

        Assert.InRange(Start(history).Next(0).Cutoff, 5000, 8200);
    }

    [Fact]
    public void It_reads_the_state_of_the_first_release()
    {
        // Three calls, each with runs cut at 1,000 steps and one solved in 820.
        var history = new MemoryHistory();
        history.WriteState(
            "default", CostUnit.Steps, "auto", "1\n11 21 32 1 9 31 0 1\n12 22 32 1 4 31 0 1\n13 23 32 1 6 31 0 1");
        var lines = new List<string>();

        Call(_ => 300, new RestartOptions { History = history, Explain = lines.Add });

        Assert.StartsWith("From 3 earlier calls", lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public void It_remembers_calls_whose_runs_the_history_has_dropped()
    {
        var options = new RestartOptions { History = new MemoryHistory(runsPerFamily: 30) };
        for (int call = 0; call < 20; call++)
        {
            Call(share => share < 0.01 ? 300 : 1e12, options with { Seed = call });
        }

        var lines = new List<string>();
        Call(_ => 300, options with { Explain = lines.Add });

        Assert.StartsWith("From 20 earlier calls", lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public void It_prefers_the_solver_that_has_been_quicker()
    {
        var recording = new Recording(CostUnit.Steps);
        for (int i = 0; i < 30; i++)
        {
            recording.Add($"{i}", [new Run(50_000, Outcome.Solved)], "slow");
            recording.Add($"{i}", [new Run(400, Outcome.Solved)], "quick");
        }

        Assert.Equal(
            "quick", Assert.Single(new Replay(recording) { Overhead = 5, Repeats = 1 }.Calls(Policy.Auto)[^1]).Solver);
    }

    [Fact]
    public void A_long_call_allocates_next_to_nothing()
    {
        Scheduler scheduler = Start(null);
        void AttemptOften()
        {
            for (int attempt = 0; attempt < 1_000_000; attempt++)
            {
                double cutoff = scheduler.Next(0).Cutoff;
                scheduler.Observe(
                    0, new Run(Math.Min(cutoff, 3), cutoff < 3 ? Outcome.CutOff : Outcome.Failed) { Limit = cutoff });
            }
        }

        AttemptOften();

        Assert.InRange(Allocation.Of(AttemptOften), 0, 200_000);
    }

    [Theory]
    [InlineData(500, false, 0)]
    [InlineData(5000, false, 1)]
    [InlineData(500, true, 3)]
    public void The_best_of_so_many_attempts_loses_few_of_them(double length, bool hasMaxCost, int cuts)
    {
        List<Run> runs = [];

        Call(share => length * (1 + (share / 10)), new RestartOptions
        {
            KeepGoing = true,
            MaxAttempts = 30,
            MaxCost = hasMaxCost ? 1e9 : null,
            Seed = 1,
            OnRun = (_, run) => runs.Add(run),
        });

        Assert.Equal(30 - cuts, runs.Count(run => run.Outcome == Outcome.Solved));
    }

    [Fact]
    public void The_best_of_so_many_attempts_still_cuts_one_that_hangs() => Assert.InRange(
        Call(share => share < 0.7 ? 100 : 1e15, new() { KeepGoing = true, MaxAttempts = 30, Seed = 1 }).Cost,
        3000, 30_000);

    private static Scheduler Start(IHistory? history, int jobs = 1) => Policy.Auto.Start(
        new PolicyContext(
            new Counted(), new CallIdentity("default", "new", "id", CostUnit.Steps))
        { History = history, Jobs = jobs });

    private sealed class Counted : ISearch
    {
        public CostUnit Unit => CostUnit.Steps;

        public double Overhead => 100;
    }
}
