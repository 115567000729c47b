using System.Text;
using System.Text.Json;
using Tailcut.Cli.Tests.Verbs.Analyze;
using Tailcut.Records;

namespace Tailcut.Cli.Tests.Verbs.History;

public sealed class HistoryTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    private string Database => Path.Combine(_sandbox.DataFolder, "tailcut", "history.db");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Calls_are_listed_shown_exported_analyzed_and_forgotten_and_keep_no_secret()
    {
        _sandbox.Variables["API_KEY"] = "hunter2";
        foreach (string input in (string[])["one", "two", "one"])
        {
            _sandbox.Tailcut("run", "--policy", "none", "--", "echo", "--token=hunter2",
                _sandbox.Write("hunter2.cnf", input), "{seed}").Expect(0);
        }

        _sandbox.Tailcut("run", "--policy", "none", "--family", "other", "--", "true", "{seed}").Expect(0);
        JsonElement family = Families()[1];
        string name = family.GetProperty("family").GetString()!;
        Assert.Equal((2, 3), (family.GetProperty("instances").GetInt32(), family.GetProperty("runs").GetInt32()));
        Assert.DoesNotContain("hunter2", Stored(), StringComparison.Ordinal);
        Assert.Contains(name, _sandbox.Tailcut("history").Expect(0).Output, StringComparison.Ordinal);
        Assert.Contains("3 runs in 3 calls on 2 instances",
            _sandbox.Tailcut("history", "show", "echo").Expect(0).Output, StringComparison.Ordinal);

        _sandbox.Tailcut("history", "export", name, "--output", "runs.csv").Expect(0);
        Assert.Equal(_sandbox.Analyze("runs.csv").GetRawText(), _sandbox.Analyze("--family", name).GetRawText());

        _sandbox.Tailcut("history", "forget").Expect(2);
        _sandbox.Tailcut("history", "forget", "echo").Expect(2);
        _sandbox.Tailcut("history", "forget", name).Expect(0);
        Assert.Equal("other", Assert.Single(Families()).GetProperty("family").GetString());
        Assert.DoesNotContain(name, Stored(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_kill_loses_none_of_an_engines_quick_runs()
    {
        _sandbox.Write("a.cnf", "p cnf 2 1\n1 2 0\n");
        var log = new FileInfo(_sandbox.PathOf("runs.csv"));
        using (Testing.Running sample = _sandbox.StartTailcut(
            "sample", "a.cnf", "--runs", "10000000", "--log", "runs.csv"))
        {
            Assert.True(SpinWait.SpinUntil(
                () => new FileInfo(log.FullName) is { Exists: true, Length: > 1_000_000 }, _sandbox.Patience));
            sample.Process.Kill();
            sample.Finish();
        }

        // Each run goes to the log and then to the history, so the kill can fall between the two for one run.
        int logged = File.ReadLines(log.FullName).Count() - 1;
        Assert.InRange(Assert.Single(Families()).GetProperty("runs").GetInt32(), logged - 1, logged);
    }

    [Fact]
    public void Processes_that_start_together_all_get_their_run_in()
    {
        Testing.Running[] calls = [.. Enumerable.Range(0, 6)
            .Select(_ => _sandbox.StartTailcut("run", "--quiet", "--policy", "none", "--", "true", "{seed}"))];
        Assert.All(calls, call => Assert.Equal("", call.Finish([]).Expect(0).Error));
        Array.ForEach(calls, call => call.Dispose());
        Assert.Equal(6, Assert.Single(Families()).GetProperty("runs").GetInt32());
    }

    [Fact]
    public void A_damaged_history_costs_a_warning_but_not_the_job_or_the_file()
    {
        string damaged = new('x', 5000);
        Directory.CreateDirectory(Path.GetDirectoryName(Database)!);
        File.WriteAllText(Database, damaged);
        Finished job = _sandbox.Tailcut("run", "--quiet", "--", "echo", "answer", "{seed}").Expect(0);
        Assert.StartsWith("answer", job.Output, StringComparison.Ordinal);
        Assert.Contains("warning", Assert.Single(job.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.Contains(
            "not a database", _sandbox.Tailcut("history", "forget", "--all").Expect(2).Error, StringComparison.Ordinal);
        Assert.Equal(damaged, File.ReadAllText(Database));
    }

    [Fact]
    public void A_program_shares_the_store_with_the_command_line()
    {
        using (var history = new SqliteHistory(Database))
        {
            Restart.Run(
                (_, _) => "done", new RestartOptions { History = history, Family = "mine", Policy = Policy.None });
        }

        Assert.Equal(
            1, _sandbox.Analyze("--family", "mine").GetProperty("instances")[0].GetProperty("solved").GetInt32());
    }

    private JsonElement[] Families() =>
        [.. JsonDocument.Parse(_sandbox.Tailcut("history", "--json", "-").Expect(0).Output).RootElement.GetProperty(
            "families").EnumerateArray()];

    private string Stored() => string.Concat(
        Directory.GetFiles(_sandbox.DataFolder, "*", SearchOption.AllDirectories)
            .Select(file => File.ReadAllText(file, Encoding.Latin1)));
}
