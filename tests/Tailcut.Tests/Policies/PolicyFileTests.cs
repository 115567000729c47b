using System.Text;
using Tailcut.Testing;
using Tailcut.Tests.Learning;

namespace Tailcut.Tests.Policies;

public sealed class PolicyFileTests : IDisposable
{
    private const string FirstVersion = """
        {
          "version": 1,
          "unit": "steps",
          "steps": [
            { "cutoff": 2, "runs": 2 },
            { "cutoff": 10, "runs": 1 }
          ],
          "growth": 1.5,
          "learned": { "method": "greedy", "instances": 2, "cross_validated_cost": null }
        }
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_first_version_file_runs_its_steps_and_then_grows(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        string path = _sandbox.Write(
            "Policy.JSON", [.. encoding.Preamble, .. encoding.GetBytes(FirstVersion.ReplaceLineEndings("\r\n"))]);

        Assert.Equal([2, 2, 10, 15, 23, 34], Limits(Policy.Parse(path), 30));
    }

    [Fact]
    public void A_person_may_write_comments_bare_cutoffs_and_capitals() => Assert.Equal(
        [3, 4, 8],
        Limits(Policy.Load(_sandbox.Write("p", """
            { "Steps": [3, "4",], /* double */ "growth": 2, "Unit": "Steps", "VERSION": 1 }
            """)), 5));

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", ":2: a later release")]
    [InlineData("\"version\": 1,", "", "no \"version\"")]
    [InlineData("\"unit\": \"steps\",", "", "what its cutoffs count")]
    [InlineData("\"cutoff\": 10", "\"cutoff\": 0", ":6: a cutoff must be")]
    [InlineData("\"cutoff\": 10", "\"cutoff\": \"2s\"", ":6: this cutoff is a time")]
    [InlineData("\"cutoff\": 10", "\"cutof\": 10", ":6: a step has")]
    [InlineData("\"cutoff\": 10", "\"solver\": \"a\", \"cutoff\": 10", ":6: either every step")]
    [InlineData("\"runs\": 2", "\"runs\": 1.5", ":5: \"runs\" must be")]
    [InlineData("1.5", "1", ":8: \"growth\" must be")]
    [InlineData("],", "", "this is not JSON")]
    public void A_fault_is_named_with_its_line(string good, string bad, string message)
    {
        string path = _sandbox.Write("p.json", FirstVersion.Replace(good, bad, StringComparison.Ordinal));

        Assert.Contains(
            message, Assert.Throws<InputException>(() => Policy.Parse(path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_million_steps_are_the_most()
    {
        static Policy Read(int steps) => PolicyFileReader.Read("p", Encoding.UTF8.GetBytes(
            $$"""{ "version": 1, "unit": "steps", "steps": [{{string.Concat(Enumerable.Repeat("3,", steps))}}] }"""));

        Assert.Equal([3], Limits(Read(1_000_000), 2));
        Assert.Contains(
            "at most", Assert.Throws<InputException>(() => Read(1_000_001)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_truncation_is_refused()
    {
        for (int length = 0; length < FirstVersion.Length; length++)
        {
            Assert.Throws<InputException>(
                () => PolicyFileReader.Read("p", Encoding.UTF8.GetBytes(FirstVersion[..length])));
        }
    }

    [Fact]
    public void A_learned_portfolio_is_read_back_and_matched_to_solvers_by_name()
    {
        static Recording Runs(params string[] solvers)
        {
            var recording = new Recording(CostUnit.Steps);
            foreach (string solver in solvers)
            {
                recording.Add("a", Examples.Solved(solver == "say \"é\"" ? 2 : 900), solver);
                recording.Add("b", Examples.Solved(solver == "other" ? 3 : 900), solver);
            }

            return recording;
        }

        using var text = new StringWriter();
        PolicyFile.Write(text, ScheduleTrainer.Train(
            Runs("say \"é\"", "other"), new LearningOptions(Method.Greedy)), Runs("say \"é\"", "other"));
        var policy = Policy.Load(_sandbox.Write("p.json", text.ToString()));

        Assert.Equal(["say \"é\"", "other"], policy.Solvers);
        Assert.Equal(3.5, new Replay(Runs("other", "third", "say \"é\"")).Play(policy).MeanCost);
        Assert.Contains("'other'", Assert.Throws<InputException>(
            () => new Replay(Runs("say \"é\"")).Play(policy)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_policy_says_whether_it_fits_a_search()
    {
        Policy file = Policy.Load(_sandbox.Write("p.json", FirstVersion));
        Policy[] policies =
            [Policy.Auto, file, file.WithRememberedSeed(), Policy.Online([Policy.None, file]), Policy.Estimate];

        Assert.Equal([true, true, true, true, false], policies.Select(one => one.Fits(new Counting(new("Steps")))));
        Assert.Equal([true, false, false, false, false], policies.Select(one => one.Fits(new Counting(new("moves")))));
    }

    [Fact]
    public void Units_never_mix() => Assert.Throws<InputException>(
        () => new Replay(Played.Family(1, Played.Steady, CostUnit.Seconds))
            .Play(Policy.Load(_sandbox.Write("p.json", FirstVersion))));

    [Theory]
    [InlineData("mostly:5")]
    [InlineData("gambler")]
    [InlineData("gambler:0.25s")]
    [InlineData("gambler::100")]
    [InlineData("online")]
    [InlineData("online:60s:luby:1s+none")]
    [InlineData("online:path:640")]
    [InlineData("shuffle:4:20:knuth")]
    public void A_policys_name_reads_back(string text) => Assert.Equal(text, Policy.Parse(text).ToString());

    [Theory]
    [InlineData("gambler:0")]
    [InlineData("gambler:1:many")]
    [InlineData("online:nonsense")]
    [InlineData("shuffle:4:20:guess")]
    [InlineData("online:luby+online:online")]
    [InlineData("online:path:1:2")]
    [InlineData("mostly")]
    [InlineData("")]
    public void A_wrong_name_is_refused(string text) => Assert.Throws<FormatException>(() => Policy.Parse(text));

    [Fact]
    public void Mostly_gives_a_twentieth_to_ever_longer_runs()
    {
        double[] limits = [.. Limits(Policy.Mostly(10), 1000)];

        Assert.Equal([20, 40, 80, 160, 320, 640, 1280], limits.Where(limit => limit != 10));
        Assert.Equal(0.05, limits.Where(limit => limit != 10).Sum() / limits.Sum(), 9);
    }

    private static IEnumerable<double> Limits(Policy policy, double length) =>
        new Replay(Examples.Of(Examples.Solved(length))) { Repeats = 1 }.Calls(policy)[0].Select(run => run.Limit);

    private sealed record Counting(CostUnit Unit) : ISearch;
}
