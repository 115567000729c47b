using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Sat.Cdcl;

public sealed class CdclSearchTests
{
    private static readonly Formula Hard = FuzzCases.Hard(180);

    [Fact]
    public void Restarts_keep_what_was_learned_so_that_even_a_cutoff_of_ten_refutes()
    {
        List<Run> runs = Runs(new CdclSearch(Hard), new RestartOptions { Policy = Policy.Fixed(10) });
        Assert.Equal(Outcome.Solved, runs[^1].Outcome);
        Assert.All(runs[..^1], run => Assert.Equal((10, Outcome.CutOff), (run.Cost, run.Outcome)));
        Assert.InRange(runs.Count, 100, 10_000);
    }

    [Fact]
    public void The_glue_policy_cuts_runs_by_watching_them()
    {
        List<Run> runs = Runs(new CdclSearch(Hard), new RestartOptions { Policy = Policy.Glue });
        Assert.All(runs[..^1], run => Assert.Equal("watch", run.Reason));
        Assert.Contains(runs, run => run.Cost < 100);
    }

    [Fact]
    public void A_master_seed_repeats_a_call()
    {
        var options = new RestartOptions { Policy = Policy.Glue, Seed = 5 };
        Assert.Equal(Runs(new CdclSearch(Hard), options), Runs(new CdclSearch(Hard), options));
    }

    [Fact]
    public void An_independent_run_depends_on_its_seed_alone()
    {
        var search = new CdclSearch(FuzzCases.Hard(130), new CdclOptions { RunsAreIndependent = true });
        using IRunner<SatAnswer> runner = search.CreateRunner(0);
        Ending<SatAnswer> Run(Trial trial) => runner.RunAsync(trial, default).AsTask().Result;
        double first = Run(new Trial(1, double.PositiveInfinity)).Cost;

        Assert.NotEqual(first, Run(new Trial(2, double.PositiveInfinity)).Cost);
        Assert.Equal(new Ending<SatAnswer>(Outcome.CutOff, first - 1), Run(new Trial(1, first - 1)));
        Assert.Equal(first, Run(new Trial(1, first)) is { Outcome: Outcome.Solved } end ? end.Cost : -1);
    }

    [Theory]
    [InlineData(ProofFormat.Text, 1)]
    [InlineData(ProofFormat.Binary, 1)]
    [InlineData(ProofFormat.Binary, 3)]
    public void A_proof_of_thousands_of_steps_checks(ProofFormat format, int jobs) => Assert.InRange(
        Refutations.AssertRefuted(FuzzCases.Pigeons(7), new CdclOptions { ProofFormat = format, Jobs = jobs }).Length,
        10_000, 10_000_000);

    [Fact]
    public void A_few_variables_with_high_numbers_need_little_memory_and_keep_their_numbers()
    {
        static List<int[]> Spread(List<int[]> clauses) =>
            clauses.ConvertAll(clause => Array.ConvertAll(clause, literal => literal * 100_000));
        Refutations.AssertRefuted(Spread(FuzzCases.Pigeons(4)));

        List<int[]> satisfiable = Spread(FuzzCases.Pigeons(4, extraPigeons: 0));
        SatAnswer? model = null;
        long bytes = Allocation.Of(() => model = Restart.Run(new CdclSearch(FuzzCases.ToFormula(satisfiable))).Value);
        Assert.NotNull(model);
        Assert.InRange(bytes, 0, 4 * model.VariableCount);
        Assert.True(satisfiable.TrueForAll(clause => clause.Any(model.IsTrue)));
    }

    [Fact]
    public async Task A_worker_takes_in_what_another_has_learned()
    {
        var search = new CdclSearch(FuzzCases.Hard(350), new CdclOptions { Jobs = 2 });
        using var first = (CdclRunner)search.CreateRunner(0);
        using var second = (CdclRunner)search.CreateRunner(0);
        await first.RunAsync(new Trial(1, 2000), default);
        await second.RunAsync(new Trial(2, 1), default);

        Assert.Equal(0, first.Engine!.Sharer!.Imported);
        Assert.InRange(second.Engine!.Sharer!.Imported, 1, 2000);
    }

    [Fact]
    public void A_proof_is_refused_to_more_jobs_than_were_announced() => Assert.Throws<InvalidOperationException>(() =>
    {
        var search = new CdclSearch(Hard, new CdclOptions { Proof = Stream.Null });
        search.CreateRunner(0);
        search.CreateRunner(0);
    });

    [Theory]
    [InlineData("sat/ssa/ssa0432-003.cnf")]
    [InlineData("sat/bf/bf0432-007.cnf")]
    [InlineData("sat/qg/qg4-08.cnf")]
    [InlineData("sat/industrial/minor032.cnf")]
    public void Proofs_of_real_formulas_check(string file)
    {
        using FileStream stream = File.OpenRead(Corpus.Find(file));
        Formula formula = Dimacs.Read(stream, file);
        var options = new CdclOptions { Tuning = new Tuning { PassesBeforeFirstRound = 0 } };
        Refutations.AssertRefuted(
            [.. Enumerable.Range(0, formula.ClauseCount).Select(index => formula[index].ToArray())], options);
    }

    private static List<Run> Runs(CdclSearch search, RestartOptions options)
    {
        List<Run> runs = [];
        Restart.Run(search, options with { OnRun = (_, run) => runs.Add(run), Seed = options.Seed ?? 1 });
        return runs;
    }
}
