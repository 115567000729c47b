using Tailcut.Records;

namespace Tailcut.Cli.Tests.Verbs.Sample;

public sealed class SampleTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("f.cnf", "lookahead")]
    [InlineData("f.fzn", "backtrack")]
    public void The_advice_on_a_sample_names_an_engine_that_reads_its_file(string file, string engine)
    {
        _sandbox.Tailcut("generate", "qwh", "--order", "12", "--seed", "1", "--output", file).Expect(0);
        _sandbox.Tailcut("sample", file, "--engine", engine, "--runs", "3", "--log", "runs.csv").Expect(0);

        Assert.Contains($"{file} --engine {engine} ", _sandbox.Tailcut("analyze", "runs.csv").Expect(0).Output);
    }

    [Fact]
    public void Several_commands_get_the_same_seeds_and_a_further_one_joins_the_sample()
    {
        string[] files = [" a $(x)", "#b"];
        Array.ForEach(files, file => _sandbox.Write(file, ""));
        string[] call =
        [
            "sample", "--runs", "3", "--jobs", "2", "--log", "runs.csv", .. files,
            "--solver", "yes=test -f {instance} # {seed}", "--solver", "no=exit 3 # {seed} {instance}",
        ];

        _sandbox.Tailcut(call).Expect(0);
        Finished again = _sandbox.Tailcut([.. call, "--solver", "new=true {seed} {instance}"]).Expect(0);

        Assert.Contains("holds 12 of these 18 runs", again.Error);
        using FileStream log = File.OpenRead(_sandbox.PathOf("runs.csv"));
        IReadOnlyList<RunGroup> groups = RunLog.Read(log, "runs.csv").Groups;
        Assert.Equal(6, groups.Count);
        Assert.All(groups, group => Assert.All(group.Runs.ToArray(),
            run => Assert.Equal(group.Solver == "no" ? Outcome.Failed : Outcome.Solved, run.Outcome)));
        Assert.All(files, file => Assert.Equal([3, 3, 3], groups.Where(group => group.Instance == file)
            .SelectMany(group => group.Runs.ToArray()).CountBy(run => run.Seed).Select(seed => seed.Value)));
    }

    [Fact]
    public void One_solver_is_a_label_even_with_an_equals_sign()
    {
        _sandbox.Write("f.cnf", "p cnf 1 1\n1 0\n");

        Assert.Contains(",noise=20,", _sandbox.Tailcut("sample", "--runs=1", "--solver", "noise=20", "f.cnf").Output);
        _sandbox.Tailcut("sample", "--runs=2", "--log=l.csv", "--solver", "a=1", "--", "true", "{seed}").Expect(0);
        _sandbox.Tailcut("sample", "--runs=2", "--log=l.csv", "--solver", "a=2", "--", "echo", "{seed}").Expect(0);
        Assert.Contains("2 solvers compared", _sandbox.Tailcut("analyze", "l.csv").Expect(0).Output);
    }

    [Fact]
    public void The_instances_may_be_the_programs() =>
        Assert.Contains(",solved,", _sandbox.Tailcut("sample", "--runs", "1", "/bin/sh", "--", "{instance}").Output);

    [Fact]
    public void Each_instance_gets_its_runs_with_every_outcome()
    {
        _sandbox.Write("solves it.txt", "exit 0");
        _sandbox.Write("fails", "exit 3");
        _sandbox.Write("hangs", "sleep 60");
        _sandbox.Write("list", "fails\r\n\r\nhangs\r\n");
        Finished finished = _sandbox.Tailcut(
            "sample", "--runs", "2", "--cutoff", "1.5s", "--jobs", "3", "--instances", "list", "solves it.txt", "--",
                "sh", "{instance}", "{seed}").Expect(0);

        RunLog log = RunLog.Read(new MemoryStream(finished.OutputBytes), "output");
        Assert.Equal(
            ["fails Failed Failed", "hangs CutOff CutOff", "solves it.txt Solved Solved"],
            log.Groups.Select(group =>
                $"{group.Instance} {string.Join(' ', group.Runs.ToArray().Select(run => run.Outcome))}").Order());
        Assert.Equal(6, log.Groups.SelectMany(group => group.Runs.ToArray()).DistinctBy(run => run.Seed).Count());
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void A_stopped_sample_resumes_with_the_run_it_was_making(string signal)
    {
        // The fourth attempt hangs.
        string[] sample = ["sample", "--runs", "6", "--log", "runs.csv", "--", "sh", "-c",
            "echo {seed} >> seeds; [ $(wc -l < seeds) != 4 ] || { touch hung; sleep 60; }"];
        using (Testing.Running first = _sandbox.StartTailcut(sample))
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(_sandbox.PathOf("hung")), _sandbox.Patience));
            _sandbox.Run("sh", "-c", $"kill -{signal} {first.Process.Id}").Expect(0);
            first.Finish();
        }

        Assert.Equal(3, Runs().Length);
        Assert.Contains("3 of these 6 runs", _sandbox.Tailcut(sample).Expect(0).Error, StringComparison.Ordinal);
        _sandbox.Tailcut(sample).Expect(0);

        int[] tried = [.. _sandbox.Read("seeds").Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
        Assert.Equal((7, tried[3]), (tried.Length, tried[4]));
        Assert.Equal(tried.Distinct(), Runs().Select(run => run.Seed));
        Assert.All(Runs(), run => Assert.Equal(Outcome.Solved, run.Outcome));
    }

    [Fact]
    public void An_engines_harmonic_sample_is_the_same_however_it_is_split()
    {
        var random = new SeededRandom(1);
        _sandbox.Write("a.cnf", "p cnf 150 640\n" + string.Concat(Enumerable.Range(0, 640 * 3)
            .Select(literal =>
                $"{(1 + random.Next(150)) * (random.NextBool() ? 1 : -1)} {(literal % 3 == 2 ? "0\n" : "")}")));
        string[] sample = ["sample", "a.cnf", "--engine", "lookahead", "--runs", "12", "--cutoff", "60", "--harmonic"];
        _sandbox.Tailcut([.. sample, "--seed", "5", "--log", "whole.csv"]).Expect(0);
        _sandbox.Tailcut([.. sample, "--seed", "5", "--log", "runs.csv", "--max-attempts", "5"]).Expect(0);
        _sandbox.Tailcut([.. sample, "--log", "runs.csv", "--jobs", "3"]).Expect(0);

        Assert.Equal([60, 30, 20, 15, 12, 10, 8, 7, 6, 6, 5, 5], Runs("whole.csv").Select(run => run.Limit));
        Assert.Equal(
            Runs("whole.csv").Select(run => run with { Features = null }),
            Runs().OrderBy(run => run.Attempt).Select(run => run with { Features = null }));
    }

    [Fact]
    public void A_log_does_not_mix_two_commands_on_one_instance_unless_they_are_named()
    {
        _sandbox.Write("a", "");
        string[] sample = ["sample", "a", "--runs", "1", "--log", "runs.csv"];
        _sandbox.Tailcut([.. sample, "--", "true", "{instance}", "{seed}"]).Expect(0);
        Assert.Contains("--solver", _sandbox.Tailcut([.. sample, "--", "echo", "{instance}", "{seed}"]).Expect(2).Error,
            StringComparison.Ordinal);
        _sandbox.Tailcut([.. sample, "--success-exit", "10", "--", "true", "{instance}", "{seed}"]).Expect(2);
        _sandbox.Tailcut([.. sample, "--solver", "echo", "--", "echo", "{instance}", "{seed}"]).Expect(0);
        Assert.Equal([null, "echo"], Runs().Select(run => run.Solver));
    }

    [Fact]
    public void A_sample_stops_when_nobody_reads_it()
    {
        string tailcut = Path.Combine(AppContext.BaseDirectory, "Tailcut.Cli");
        Finished piped = _sandbox.Run(
            "sh", "-c", "\"$0\" sample --runs 10000000 --timeout 100 -- true {seed} | head -n 2", tailcut).Expect(0);
        Assert.Contains("Broken pipe", piped.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "nothing to measure")]
    [InlineData("--harmonic -- true", "needs --cutoff")]
    [InlineData("-- true {instance}", "no files")]
    [InlineData("solver", "put -- before it")]
    [InlineData("--engine cdcl -- true", "built-in engine")]
    public void Bad_usage_gets_a_message(string arguments, string message) => Assert.Contains(
        message, _sandbox.Tailcut(["sample", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .Expect(2).Error, StringComparison.Ordinal);

    private Run[] Runs(string log = "runs.csv")
    {
        using FileStream file = File.OpenRead(_sandbox.PathOf(log));
        return [.. RunLog.Read(file, log).Groups.SelectMany(group => group.Runs.ToArray())];
    }
}
