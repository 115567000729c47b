using System.Globalization;
using System.Text.Json;
using Tailcut.Testing;

namespace Tailcut.Cli.Tests.Verbs.Analyze;

public sealed class ScoreAnalysisTests : IDisposable
{
    private const string Header =
        "instance,solver,seed,limit,cost,unit,status,reason,call,attempt,version,score,goal,trace\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Quick_runs_with_poor_scores_bring_no_advice_to_restart()
    {
        // Three runs in four are quick and score up to 80, and the rest are slow and score above 1,000.
        Write(80, seed => seed % 4 == 0 ? $"a,,{seed},,{seed}00,seconds,solved,,c,,1,{1000 + seed},max,"
            : $"a,,{seed},,1.{seed},seconds,solved,,c,,1,{seed},max,");

        string text = _sandbox.Tailcut("analyze", "runs.csv").Expect(0).Output;

        Assert.StartsWith("The best of 10 seeds", text, StringComparison.Ordinal);
        Assert.Contains("1080 (seed 80)", text, StringComparison.Ordinal);
        Assert.DoesNotContain("--policy", text, StringComparison.Ordinal);
        Assert.Null(Json("analyze").GetProperty("instances")[0].GetProperty("policy").GetString());
        Assert.Equal("restart", Verdict("--score-column", "none"));
        Assert.Equal("restart", Verdict("--target", "5"));
        Assert.Equal("no_gain", Verdict("--target", "1000"));
        Assert.Contains(
            "--maximize REGEX --target 5",
            _sandbox.Tailcut("analyze", "runs.csv", "--target", "5").Output,
            StringComparison.Ordinal);
        Assert.Contains("--target", _sandbox.Tailcut("learn", "runs.csv").Expect(0).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_of_seeds_and_scores_gives_the_chance_of_a_target()
    {
        _sandbox.Write("runs.csv", "seed,slack\n" + string.Concat(Enumerable.Range(1, 20).Select(n => $"{n},-{n}\n")));

        JsonElement scores = Json("analyze", "--score-column", "slack", "--goal", "max", "--target", "-4")
            .GetProperty("scores")[0];
        JsonElement target = scores.GetProperty("target");

        Assert.Equal([-1, -10, -20, -10.5], Numbers(scores, "best", "median", "worst", "mean"));
        Assert.Equal([4, 0.2, 5, 14], Numbers(target, "reached", "chance", "seeds", "seeds_to_be_sure"));
        Assert.Equal(-7, scores.GetProperty("best_of")[1].GetProperty("mean").GetDouble(), 9);
        Assert.Equal(20, scores.GetProperty("seeds").GetArrayLength());
    }

    [Theory]
    [InlineData("9007199254740993", "9007199254740992")]
    [InlineData("1E+308", "-1E+308")]
    [InlineData("3E-12", "1E-12")]
    [InlineData("5", "5")]
    [InlineData("-2.5", "")]
    public void Any_scores_give_every_report_and_names_stay_text(string best, string other)
    {
        Write(12, seed => $"<b>{seed % 2},s,{seed},,2,seconds,solved,,c,,1,{(seed < 3 ? best : other)},max,1=-3");

        _sandbox.Tailcut("analyze", "runs.csv", "--html", "all.html", "--target", best).Expect(0);
        _sandbox.Tailcut("analyze", "runs.csv", "--instance", "<b>1", "--svg", "plots").Expect(0);

        Assert.Equal(best, Json("analyze").GetProperty("scores")[0].GetProperty("best").GetRawText());
        Assert.DoesNotMatch("<b>[01]|NaN|Infinity", _sandbox.Read("all.html"));
        Assert.Contains("id=\"scores-2\"", _sandbox.Read("all.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Traces_give_score_against_time_and_replay_compares_policies_on_them()
    {
        // Nothing improves after the first second, so many short runs beat one long one.
        Write(16, seed => $"a,,{seed},8,8,seconds,cutoff,cutoff,c,,1,{seed},min,0.25=99 0.5={seed}");

        string text = _sandbox.Tailcut("analyze", "runs.csv", "--svg", "plots").Expect(0).Output;
        JsonElement replay = Json("replay", "--policy", "none", "fixed:1s", "--repeats", "400");
        double[] means = [.. replay.GetProperty("policies").EnumerateArray()
            .Select(policy => policy.GetProperty("mean_score").GetDouble())];

        Assert.StartsWith("Within 8 s, the best of 16 runs of 500 ms did better", text, StringComparison.Ordinal);
        Assert.True(File.Exists(_sandbox.PathOf("plots/progress.svg")));
        Assert.Equal(8, replay.GetProperty("timeout").GetDouble());
        Assert.Equal(8.5, means[0], tolerance: 0.7);
        Assert.Equal(Enumerable.Range(0, 16).Sum(worse => Math.Pow(1 - (worse / 16.0), 8)), means[1], tolerance: 0.3);
    }

    [Theory]
    [InlineData("analyze runs.csv --target 5 --score-column none", "have no scores")]
    [InlineData("analyze runs.csv --target good", "not a number")]
    [InlineData("replay runs.csv --timeout 5 --score-column none", "--bound")]
    [InlineData("replay runs.csv --timeout 5 --target 1", "not both")]
    [InlineData("replay runs.csv --timeout 5 --watch", "--watch is for")]
    public void Options_that_do_not_fit_the_runs_are_refused(string line, string cause)
    {
        Write(2, seed => $"a,,{seed},,1,seconds,solved,,c,,1,{seed},min,");

        Assert.Contains(cause, _sandbox.Tailcut(line.Split(' ')).Expect(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_samples_scores_reach_its_summary_its_log_and_the_history()
    {
        Finished sample = _sandbox.Tailcut(
            "sample", "--runs", "6", "--maximize", @"is (\d+)", "--log", "runs.csv", "--family", "f", "--json", "-",
            "--", "echo", "is", "{seed}").Expect(0);
        int best = _sandbox.ReadTable("runs.csv").Max(row => int.Parse(row["seed"], CultureInfo.InvariantCulture));
        _sandbox.Tailcut("history", "export", "f", "--output", "exported.csv").Expect(0);

        Assert.Contains($"best {best} (seed {best})", sample.Error, StringComparison.Ordinal);
        Assert.Equal([6, best], Numbers(JsonElement.Parse(sample.Output).GetProperty("scores")[0], "scored", "best"));
        Assert.Matches($"{best} +{best}\n", _sandbox.Tailcut("history", "show", "f").Output);
        Assert.Equal(6, _sandbox.ReadTable("exported.csv").Count(row => row["score"] == row["seed"]));
        Assert.Contains($"{best} (seed", _sandbox.Tailcut("analyze", "--family", "f").Output, StringComparison.Ordinal);
    }

    private static double[] Numbers(JsonElement found, params string[] names) =>
        [.. names.Select(name => Math.Round(found.GetProperty(name).GetDouble(), 9))];

    private void Write(int runs, Func<int, string> rowOf) =>
        _sandbox.Write("runs.csv", Header + string.Join('\n', Enumerable.Range(1, runs).Select(rowOf)));

    private JsonElement Json(string verb, params string[] options) =>
        JsonElement.Parse(_sandbox.Tailcut([verb, "runs.csv", "--json", "-", .. options]).Expect(0).Output);

    private string? Verdict(params string[] options) =>
        Json("analyze", options).GetProperty("instances")[0].GetProperty("verdict").GetString();
}
