using System.Globalization;

namespace Tailcut.Records.Tests;

/// <summary>Logs as other tools really write them. A wrong reading of these would give wrong advice.</summary>
public sealed class ForeignLogTests
{
    private const string Jobs = "Seq\tHost\tStarttime\tJobRuntime\tSend\tReceive\tExitval\tSignal\tCommand\n";

    [Theory]
    [InlineData("00:00:01.5000000", 1.5)]
    [InlineData("1.02:00:00", 93_600)]
    [InlineData("1:02:00:00.5", 93_600.5)]
    [InlineData("0 days 00:00:01.500000", 1.5)]
    [InlineData("1 day, 0:00:02", 86_402)]
    [InlineData("2 days 00:01:00", 172_860)]
    [InlineData("P0DT0H1M1.5S", 61.5)]
    [InlineData("PT2M", 120)]
    [InlineData("1m 3s 500ms", 63.5)]
    [InlineData("1 minute, 3 seconds", 63)]
    [InlineData("63s (~1.05 minutes)", 63)]
    [InlineData("Time difference of 1.5 mins", 90)]
    public void A_time_span_is_read_as_its_tool_writes_it(string span, double seconds) =>
        Assert.Equal(seconds, Sample.Read($"seed,duration\n1,\"{span}\"\n").Groups[0].Runs.Span[0].Cost);

    [Theory]
    [InlineData("\nreal\t0m1.500s\nuser\t0m1.400s\nsys\t0m0.020s\n42\n\nreal\t1m0,000s\nuser\t0m9s\n", "1.5 60")]
    [InlineData("real 1.50\nuser 1.40\nsys 0.02\nreal 2.00\nuser 1.90\nsys 0.02\n", "1.5 2")]
    [InlineData(
        "1.40user 0.02system 0:01.50elapsed 99%CPU (0avgtext+0avgdata 1664maxresident)k\n0inputs+0outputs\n"
        + "Command exited with non-zero status 124\n8.90user 0.02system 0:09.00elapsed 99%CPU\n", "1.5 9c")]
    [InlineData(
        "Command terminated by signal 11\n\tCommand being timed: \"a --seed 1\"\n\tUser time (seconds): 0.10\n"
        + "\tElapsed (wall clock) time (h:mm:ss or m:ss): 0:01.50\n\tExit status: 0\n", "1.5f")]
    [InlineData("        1.50 real         1.40 user         0.02 sys\n", "1.5")]
    [InlineData(
        "a x.cnf  0.10s user 0.01s system 9% cpu 1.500 total\na y.cnf  0.10s user 0.01s system 9% cpu 1:02.10 total\n",
        "a x.cnf: 1.5 | a y.cnf: 62.1")]
    public void The_output_of_time_gives_one_run_for_each_report(string text, string expected) =>
        Assert.Equal(expected, Sample.Read(text).Brief());

    [Theory]
    [InlineData("\"\",\"time\",\"status\"\n\"1\",0.4,2\n\"2\",5,2\n\"3\",60,1\n", "0.4 5 60c")]
    [InlineData("time,event\n1,1\n5,2\n", "1c 5")]
    [InlineData("time,status\n1,2\n5,2\n60,9\n", "1 5 60c")]
    [InlineData("time,status\n1,4\n5,4\n60,0\n", "1 5 60c")]
    [InlineData("time,status\n10,0\n10.01,0\n1,139\n", "10 10.01 1f")]
    [InlineData("time,result\n1,true\n5,false\n60,TIMEOUT\n", "1 5 60c")]
    [InlineData("\"time\" \"status\"\n\"1\" 0.4 1\n\"2\" 5 1\n\"3\" 60 0\n", "0.4 5 60c")]
    [InlineData("\"file\",\"time\"\n\"1\",\"a b\",0.4\n\"2\",\"a b\",5\n", "a b: 0.4 5")]
    [InlineData("\"file\" \"time\"\n\"1\" \"a b\" 0.4\n\"2\" \"a b\" 5\n", "a b: 0.4 5")]
    [InlineData("time (s),status\n0.30000000000000004,solved\n0.3,cutoff\n", "0.3 0.3c")]
    [InlineData("instance,time\n#a,1\n#a,2\nb,3\n", "#a: 1 2 | b: 3")]
    [InlineData("instance,time\n#a,1\n#a,2\n", "#a: 1 2")]
    [InlineData("JobID|State|Elapsed\n1|COMPLETED|00:05\n2|RESIZING|00:07\n3|REVOKED|00:00\n", "5 7c")]
    [InlineData(
        "TestResult.DisplayName,TestResult.Outcome,TestResult.Duration,RandomSeed\nA,Passed,00:00:01,1\n"
        + "B,Passed,00:00:20,1\nA,Passed,00:00:02,2\nB,OutOfResource,00:00:30,2\n", "A: 1 2 | B: 20 30c")]
    [InlineData(
        "tool\tx 1.0\tx 1.0\ty\ty\nrun set\tr\tr\tr\tr\n../\tstatus\twalltime (s)\tstatus\twalltime (s)\n"
        + "a.yml\tfalse(unreach-call)\t1\tERROR (42)\t2\nb.yml\tTIMEOUT (true)\t60\tfalse\t3\n",
        "a.yml/x 1.0 r: 1 | a.yml/y r: 2f | b.yml/x 1.0 r: 60c | b.yml/y r: 3")]
    [InlineData(Jobs + "1\t:\t1.0\t1.5\t0\t0\t0\t0\tcd x\ngo --seed 1\n2\t:\t1.0\t2\t0\t0\t0\t0\tcd x\0go --seed 2\n",
        "1.5 2")]
    [InlineData(
        Jobs + "1\t:\t1.0\t1\t0\t0\t0\t0\tgo f1 1 >o1\n2\t:\t1.0\t2\t0\t0\t0\t0\tgo f1 2 >o2\n"
        + "3\t:\t1.0\t3\t0\t0\t0\t0\tgo f2 1 >o1\n4\t:\t1.0\t4\t0\t0\t0\t0\tgo f2 2 >o2\n",
        "go f1 {seed} >o{seed}: 1 2 | go f2 {seed} >o{seed}: 3 4")]
    [InlineData("""
        {"results": [{"command": "a --seed=1 uf250-01.cnf", "times": [1], "parameters": {"seed": "1"}},
                     {"command": "a --seed=1 uf100-02.cnf", "times": [2], "parameters": {"seed": "1"}},
                     {"command": "a --seed=2 uf250-01.cnf", "times": [3], "parameters": {"seed": "2"}},
                     {"command": "a --seed=2 uf100-02.cnf", "times": [4], "parameters": {"seed": "2"}}]}
        """, "a --seed={seed} uf250-01.cnf: 1 3 | a --seed={seed} uf100-02.cnf: 2 4")]
    public void A_log_reads_as_its_tool_meant(string text, string expected) =>
        Assert.Equal(expected, Sample.Read(text).Brief());

    [Theory]
    [InlineData("time,status\n1,1\n5,2\n9,1\n", "--solved-status 1 or --solved-status 2")]
    [InlineData("time,status\n10,0\n10.02,0\n10.01,0\n1,1\n", "--solved-status")]
    [InlineData("time,status\n1,1\n2,2\n60,0\n", "--solved-status")]
    [InlineData("time,solve_time\n1,50\n2,7\n", "--cost-column")]
    [InlineData("elapsed,time\n5,5\n6,1\n15,9\n17,2\n21,4\n22,1\n", "--cost-column")]
    public void Two_readings_get_a_question(string text, string option) =>
        Assert.Contains(option, Assert.Throws<InputException>(() => Sample.Read(text)).Message);

    [Theory]
    [InlineData("variant")]
    [InlineData("size")]
    public void A_column_that_explains_the_spread_stops_the_reading_until_it_is_named(string heading)
    {
        string log = Table(heading, run => heading == "size"
            ? ($"{run}", Math.Pow(1.2, run))
            : (run % 2 == 0 ? "x" : "y", (run % 2 == 0 ? 1 : 200) * (1 + (run / 1e3))));

        string message = Assert.Throws<InputException>(() => Sample.Read(log)).Message;

        Assert.Contains($"--instance-column {heading}.", message);
        Assert.Contains("--instance-column none", message);
        Assert.True(Sample.Read(log, new() { InstanceColumn = heading }).Groups.Count > 1);
        Assert.Single(Sample.Read(log, new() { InstanceColumn = "none" }).Groups);
    }

    [Fact]
    public void A_column_that_explains_nothing_seldom_stops_a_heavy_tail()
    {
        var random = new SeededRandom(1);
        Assert.All(Enumerable.Range(0, 50), _ => Assert.Single(Sample.Read(
            Table("host", run => ($"h{run % 4}", Math.Pow(1 - random.NextDouble(), -2)))).Groups));
    }

    [Fact]
    public void Several_columns_can_name_the_instance() => Assert.Equal(
        "a 1: 5 7 | a 2: 6",
        Sample.Read("file,k,time\na,1,5\na,2,6\na,1,7\n", new() { InstanceColumn = "file,k" }).Brief());

    [Theory]
    [InlineData("../,time\na.yml,1\nb.yml,2\nc.yml,30\n", "--instance-column 1.")]
    [InlineData("instance,time\na b,1\na\u00A0b,2\n", "case or spaces")]
    [InlineData(Jobs + "1.0\t:\t1\t1\t0\t0\t0\t0\tgo 10\n2.0\t:\t1\t9\t0\t0\t0\t0\tgo 99\n", "for a seed")]
    public void A_guess_about_the_instances_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Sample.Read(text).Warnings));

    [Fact]
    public void A_run_that_was_commented_out_is_reported()
    {
        RunLog log = Sample.Read("instance,time\na,1\n#a,2\n");

        Assert.Equal("a: 1", log.Brief());
        Assert.Contains("line 3: it starts with '#'", Assert.Single(log.Warnings));
    }

    [Fact]
    public void One_line_says_how_a_foreign_log_was_read() => Assert.Equal(
        "read log as 3 runs in seconds on 1 instance (2 solved, 1 cut off, 0 failed): cost from column 'wall' (not "
        + "'cpu'), status from 'status' (2 is solved, and the other code cut off)",
        Assert.Single(Sample.Read("wall,cpu,status\n1,1,2\n5,4,2\n60,59,1\n").Readings));

    [Theory]
    [InlineData("#a")]
    [InlineData(" a")]
    [InlineData("a ")]
    public void A_name_comes_back_from_the_run_log_as_it_was(string name)
    {
        var bytes = new MemoryStream();
        using var writer = new RunLogWriter(bytes);
        for (int run = 0; run < 1100; run++)
        {
            writer.Write(new CallIdentity("f", name, "c", CostUnit.Steps), new Run(run, Outcome.Solved));
        }

        RunGroup group = Assert.Single(Sample.Read(bytes.ToArray()).Groups);
        Assert.Equal((name, 1100), (group.Instance, group.Runs.Length));
    }

    private static string Table(string heading, Func<int, (string Value, double Cost)> rowOf) => string.Join(
        '\n',
        Enumerable.Range(0, 60).Select(rowOf)
            .Select(row => string.Create(CultureInfo.InvariantCulture, $"{row.Value},{row.Cost:F4}"))
            .Prepend($"{heading},time"));
}
