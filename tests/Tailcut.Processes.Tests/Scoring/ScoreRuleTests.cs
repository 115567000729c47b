using System.Text;

namespace Tailcut.Processes.Tests.Scoring;

public sealed class ScoreRuleTests
{
    [Theory]
    [InlineData(
        @"Max frequency.*: ([\d.]+) MHz", "Max frequency for 'clk1': 80.5 MHz\nMax frequency for 'clk1': 71.25 MHz\n",
        71.25)]
    [InlineData(@"^cost \S+$", "cost -1.5e3\r\nother 7\r\n", -1500.0)]
    [InlineData(@"length ([\d,]+)", "length 1,234,567", 1234567.0)]
    [InlineData(@"best=(\S+)", "best=3\rbest=2.\rbest=none", 2.0)]
    [InlineData(@"cost (\d+)", "nothing here", null)]
    public void The_score_is_the_last_one_printed(string pattern, string output, double? score) =>
        Assert.Equal(score, Read(pattern, output));

    [Theory]
    [InlineData(Spool.BlockSize - 8)]
    [InlineData(OutputPattern.LongestLine - 8)]
    [InlineData(3 * OutputPattern.LongestLine)]
    public void A_match_is_found_across_the_end_of_a_block(int padding)
    {
        Assert.Equal(12345, Read(@"cost (\d+)", new string('x', padding) + "cost 12345 " + new string('y', 100)));
        Assert.Equal(12345, Read(@"^cost (\d+)$", new string('\n', padding) + "cost 12345\n"));
    }

    [Theory]
    [InlineData(@"\(obj (.*)\)", "(obj (- 9))", -9)]
    [InlineData(@"obj (\S+)", "(obj (- 9))", -9)]
    [InlineData(@"obj .*?(\d+)", "(obj (- 9))", -9)]
    [InlineData(@"obj (.*)", "(obj (- (/ 1.0 4.0)))", -0.25)]
    [InlineData(@"cost (-?\d+)", "cost \u22127", -7)]
    [InlineData(@"cost\D*(\d+)", "cost = -7", -7)]
    [InlineData(@"run-(\d+)", "run-7", 7)]
    [InlineData(@"cost -(\d+)", "cost -7", 7)]
    [InlineData(@"cost (\S+)", "cost 1,5", 1.5)]
    [InlineData(@"cost (\S+)", "cost 0,500", 0.5)]
    [InlineData(@"cost (\S+)", "cost 1,500", 1500)]
    [InlineData(@"cost (\S+)", "cost 1.234,5", 1234.5)]
    [InlineData(@"cost (\S+)", "cost 1'234'567,", 1234567)]
    [InlineData(@"cost (.*)", "cost 1\u202F234", 1234)]
    [InlineData(@"cost (\d+),", "cost 12,5,7", 12)]
    [InlineData(@"cost \d+,(\d+)", "cost 12,5,7", 5)]
    [InlineData(@"cost (\d+)", "cost 3.75e2", 375)]
    [InlineData(@"cost (\d+)\.", "cost 3.75", 3)]
    [InlineData(@"cost.*(\d+)", "cost 125", 125)]
    [InlineData(@"cost (\S+)", "cost 2.5D+03", 2500)]
    [InlineData(@"cost (\S+)", "cost 0x1F", 31)]
    [InlineData(@"done (\d+)", "done 12/50", 12)]
    [InlineData(@"x1 = \S+", "x1 = .5", 0.5)]
    [InlineData(@"^cost (\d+)$", "\e[1mcost \e[32m41\e[0m\e[K", 41)]
    [InlineData(@"^cost (\d+)$", "\e]0;title 9\acost 19\b\b42", 42)]
    [InlineData(@"^cost (\d+)$", "cost 9\e[1Gcost\u00A043", 43)]
    [InlineData(@"\e\[32m(\d+)", "\e[32m44\e[0m 45", 44)]
    public void A_number_is_read_as_a_person_reads_it(string pattern, string output, double score) =>
        Assert.Equal(score, Read(pattern, output));

    [Theory]
    [InlineData(@"cost (\d+)", "cost 1,5")]
    [InlineData(@"cost (\S+)", "cost 1,5,7")]
    [InlineData(@"cost (\S+)", "cost 1.2.3")]
    [InlineData(@"cost (\S+)", "cost 3/4")]
    [InlineData(@"cost (\S+)", "cost 1e999")]
    [InlineData(@"cost (\d+)", "cost \u0663")]
    public void A_doubtful_number_is_refused_aloud_and_no_earlier_one_takes_its_place(string pattern, string line)
    {
        List<string> warnings = [];

        Assert.Null(Read(new ScoreRule(new(pattern), ScoreGoal.Minimize()) { Warn = warnings.Add }, $"cost 1\n{line}"));
        Assert.Contains("is not read as a number", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("Last", @"clock.*: (\S+)", "a: 50|b: 90|a: 70|b: 80", 80)]
    [InlineData("First", @"clock.*: (\S+)", "a: 50|b: 90|a: 70|b: 80", 50)]
    [InlineData("Worst", @"clock.*: (\S+)", "a: 50|b: 90| a: 70|b: 80", 70)]
    [InlineData("Best", @"clock.*: (\S+)", "a: 50|b: 90|a: 70|b: 80", 80)]
    [InlineData("Worst", @"clock.*: (\S+)", "a: 50|a: 70", 50)]
    [InlineData("Worst", @"clock (?<key>\S+): (\S+)", "a: 50|a: 70", 70)]
    public void A_later_report_on_the_same_thing_replaces_the_earlier(
        string choice, string pattern, string clocks, double score)
    {
        var rule = new ScoreRule(new(pattern), ScoreGoal.Maximize()) { Choice = Enum.Parse<ScoreChoice>(choice) };

        Assert.Equal(score, Read(rule, string.Concat(clocks.Split('|').Select(clock => $"clock {clock}\n"))));
    }

    private static double? Read(string pattern, string output) =>
        Read(new ScoreRule(new(pattern), ScoreGoal.Minimize()), output);

    private static double? Read(ScoreRule rule, string output)
    {
        using var attempt = new CommandAttempt(new CommandTemplate(["x"]), default);
        attempt.Output.Append(Encoding.UTF8.GetBytes(output));
        return rule.Read(attempt)?.Value;
    }
}
