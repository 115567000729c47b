using System.IO.Compression;

namespace Tailcut.Records.Tests;

public class ToolLogTests
{
    [Fact]
    public void Hyperfine_gives_an_instance_for_each_command() => Assert.Equal("a: 1 2f 3c | b: 4", Sample.Read("""
        {"results": [{"command": "a", "stddev": null, "times": [1, 2, 3], "exit_codes": [0, 1, 124]},
                {"command": "b", "times": [4]}]}
        """).Brief());

    [Fact]
    public void Hyperfine_scans_of_a_seed_are_one_instance() => Assert.Equal("z3 a1 {seed}: 5 6", Sample.Read("""
        {"results": [{"command": "z3 a1 1", "times": [5], "parameters": {"seed": "1"}},
                     {"command": "z3 a1 2", "times": [6], "parameters": {"seed": "2"}}]}
        """).Brief());

    [Fact]
    public void A_joblog_tells_timeouts_from_failures() => Assert.Equal("1.5 9.002c 2f 3f", Sample.Read(
        "Seq\tHost\tStarttime\tJobRuntime\tSend\tReceive\tExitval\tSignal\tCommand\n"
        + "1\t:\t1700000000.100\t     1.500\t0\t0\t0\t0\t\"solve\t1\n"
        + "2\t:\t1700000000.200\t     9.002\t0\t0\t-1\t15\t\"solve\t2\n"
        + "3\t:\t1700000000.300\t     2.000\t0\t0\t1\t0\t\"solve\t3\n"
        + "4\t:\t1700000000.400\t     3.000\t0\t0\t0\t11\t\"solve\t4\n").Brief());

    [Fact]
    public void Sacct_counts_jobs_and_not_their_steps() => Assert.Equal("hunt: 65 86400c 30c 7f", Sample.Read("""
        JobID|JobName|State|Elapsed|Timelimit|ExitCode|TotalCPU
        7_1|hunt|COMPLETED|00:01:05|1-00:00:00|0:0|01:04.500
        7_1.batch|batch|CANCELLED|00:01:05||0:15|01:04.500
        7_2|hunt|TIMEOUT|1-00:00:00|1-00:00:00|0:0|00:00:00
        7_3|hunt|CANCELLED by 1000|00:00:30|1-00:00:00|0:0|00:00:00
        7_4|hunt|OUT_OF_MEMORY|00:00:07|1-00:00:00|0:125|00:00:00
        7_5|hunt|CANCELLED by 1000|00:00:00|1-00:00:00|0:0|00:00:00
        7_[6-9]|hunt|PENDING|00:00:00|1-00:00:00|0:0|00:00:00
        """).Brief());

    [Fact]
    public void Aslib_penalties_are_taken_off() => Assert.Equal("a, b/x: 5 100c | c/x: 7f", Sample.Read("""
        % a scenario
        @RELATION runs
        @ATTRIBUTE instance_id STRING
        @ATTRIBUTE repetition NUMERIC
        @ATTRIBUTE algorithm STRING
        @ATTRIBUTE PAR10 NUMERIC
        @ATTRIBUTE runstatus {ok, timeout, memout}
        @DATA
        'a, b',1,x,5,ok
        'a, b', 2, x, 1000, timeout
        c,1,x,7,memout
        """).Brief());

    [Fact]
    public void A_workbook_is_read_from_its_first_sheet_with_runs()
    {
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        byte[] book = Workbook(
            $"<row>{Text("Notes")}</row>",
            $"<row>{Text("Results")}</row><row>{Text("seed")}{Text("Time")}</row>"
            + "<row><c><v>1</v></c><c><v>1.234</v></c></row>"
            + $"<row><c><v>2</v></c><c s='1'><v>0.03125</v></c></row><row><c><v>3</v></c>{Text("&gt;3000")}</row>");
        Assert.Equal("1.234 2700 3000c", Sample.Read(book).Brief());
        Assert.Contains(
            "S1, S2", Assert.Throws<InputException>(() => Sample.Read(book, new() { Sheet = "S9" })).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("joblog/lepton_zoo.joblog", 1, 638, 0, 3)]
    [InlineData("hyperfine/gecode_slow_convergence.json", 12, 297, 0, 0)]
    [InlineData("aslib/CSP-Minizinc-Time-2016/algorithm_runs.arff", 2000, 1001, 999, 0)]
    public void Published_logs_read_whole(string file, int groups, int solved, int cutOff, int failed)
    {
        RunLog log = Sample.Read(File.ReadAllBytes(Corpus.Find("runs/" + file)));
        ILookup<Outcome, Run> runs = log.Groups.SelectMany(group => group.Runs.ToArray()).ToLookup(run => run.Outcome);
        Assert.Equal((groups, solved, cutOff, failed), (log.Groups.Count, runs[Outcome.Solved].Count(),
            runs[Outcome.CutOff].Count(), runs[Outcome.Failed].Count()));
    }

    internal static byte[] Workbook(params string[] sheets)
    {
        const string main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry(name).Open());
                part.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            Add("xl/workbook.xml", $"<workbook xmlns='{main}' "
                + $"xmlns:r='{relations}'><sheets>"
            + $"{Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(i => $"<Relationship Id='r{i}' Type='{relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
                + $"<Relationship Id='s' Type='{relations}/styles' Target='styles.xml'/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns='{main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='21' "
                + "applyNumberFormat='1'/></cellXfs></styleSheet>");
            foreach ((int index, string rows) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{index + 1}.xml",
                    $"<worksheet xmlns='{main}'><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }
}
