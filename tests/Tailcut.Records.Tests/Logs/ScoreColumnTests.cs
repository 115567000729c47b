using System.Text;

namespace Tailcut.Records.Tests;

public sealed class ScoreColumnTests
{
    private const string Header = RunLogWriter.Header;

    [Fact]
    public void Scores_read_back_exactly_though_the_first_run_has_none()
    {
        string text = Written(ScoreSamples.All, writer => writer.HasScores = true);
        RunLog log = Sample.Read(text);

        Assert.StartsWith($"{Header},score,goal,trace\n", text, StringComparison.Ordinal);
        Assert.Equal(ScoreSamples.Spelled, log.Scores());
        Assert.Equal("instance: 9c 1 2f 3c 4", log.Brief());
        Assert.Empty(log.Warnings);
        Assert.All(Sample.Read(text, new() { ScoreColumn = "none" }).Scores(), Assert.Empty);
    }

    [Fact]
    public void Only_commands_and_scores_add_columns()
    {
        Run plain = ScoreSamples.All[0];
        Assert.Equal($"{Header}\ninstance,,,,9,steps,cutoff,,call,,1\n", Written([plain]));
        Assert.Equal(
            $"{Header},cpu,memory,score,goal,trace\ninstance,,,,9,steps,cutoff,,call,,1,,,,,\n",
            Written([plain], writer => writer.IsCommand = true));
        Assert.EndsWith(",1,-7,min,0.5=120 2=-7\n", Written([ScoreSamples.All[3]]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData(",cpu,memory,score,goal,trace", 0)]
    public void Adding_scores_to_a_log_that_cannot_hold_them_warns_once(string columns, int warned)
    {
        using var sandbox = new Sandbox();
        string path = sandbox.Write("runs.csv", $"{Header}{columns}\n");
        List<string> warnings = [];
        using (var writer = RunLogWriter.Append(path, warnings.Add))
        {
            Array.ForEach(ScoreSamples.All[..4], run => writer.Write(ScoreSamples.Call, run));
        }

        Assert.Equal(warned, warnings.Count);
        Assert.Equal(
            warned == 0 ? ScoreSamples.Spelled[..4] : ["", "", "", ""], Sample.Read(File.ReadAllText(path)).Scores());
    }

    [Theory]
    [InlineData("seed,time,fmax\n1,5,81.5\n2,7,-3\n3,9,\n", "5 7 9")]
    [InlineData("Results\n\nSeed;Time;FMAX\r\n1;5;81,500\r\n2;7;−3\r\n3;9;n/a\r\n", "5 7 9")]
    [InlineData("seed,fmax\n1,81.5\n2,-3\n3,failed\n", "1 1 1")]
    public void Another_tools_scores_are_read_when_their_column_is_named(string table, string costs)
    {
        RunLog log = Sample.Read(table, new() { ScoreColumn = "fmax", IsMaximized = true });

        Assert.Equal(["max 81.5", "max -3", ""], log.Scores());
        Assert.Equal(costs, log.Brief());
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void A_column_of_scores_is_never_the_cost()
    {
        Assert.All(["seed,score\n1,50\n2,70\n", "Score\n50\n70\n"], table => Assert.Contains(
            "--score-column",
            Assert.Throws<InputException>(() => Sample.Read(table)).Message,
            StringComparison.Ordinal));
        Assert.Equal("5 9", Sample.Read("score,x\n50,5\n70,9\n").Brief());
        Assert.Equal(
            "5 9", Sample.Read("cost,time\n50,5\n70,9\n", new() { ScoreColumn = "cost", IsMaximized = false }).Brief());
    }

    [Fact]
    public void Thousands_in_scores_follow_the_whole_column() => Assert.Equal(
        ["min -1234", "min 2.5"],
        Sample.Read("time\tscore\n1\t-1,234\n2\t2.5\n", new() { ScoreColumn = "2", IsMaximized = false }).Scores());

    [Theory]
    [InlineData("good,min,", "not a score")]
    [InlineData("5,,", "--goal")]
    [InlineData("5,min,2=5 1=6", "not a trace")]
    public void A_score_that_cannot_be_read_names_its_line(string cells, string cause)
    {
        string message = Assert.Throws<InputException>(
            () => Sample.Read($"{Header},score,goal,trace\na,,1,,5,steps,solved,,c,1,1,{cells}\n")).Message;
        Assert.Matches($"2.*{cause}", message);
    }

    private static string Written(Run[] runs, Action<RunLogWriter>? prepare = null)
    {
        using var bytes = new MemoryStream();
        using var writer = new RunLogWriter(bytes);
        prepare?.Invoke(writer);
        Array.ForEach(runs, run => writer.Write(ScoreSamples.Call, run));
        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
