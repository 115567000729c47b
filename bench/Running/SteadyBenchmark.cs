using System.Globalization;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Running;

/// <summary>
/// What <c>run</c> costs where it cannot help: around a program that computes for the same time with every seed. The
/// program reads that time from a file, so that calls of all lengths share one family in the history.
/// </summary>
internal sealed class SteadyBenchmark : IBenchmark
{
    private const string Program = """
        open INPUT, $ARGV[0]; $seconds = <INPUT>;
        if ($ARGV[1] eq "writes") { open OUT, ">fixed.out"; }
        until ((times)[0] + (times)[1] >= $seconds) { for (1 .. 10000) {} }
        """;

    public string Name => "steady";

    public string Summary => "run around a steady program [old=PATH lengths=0.3,2.2,8 calls=2 kinds=pausable,writes]";

    public void Run(Workbench bench)
    {
        File.WriteAllText(Path.Join(bench.Scratch, "steady.pl"), Program);
        var table = new Table("program, history", "plain, s", "worst call, s", "over plain", "old, s", "over plain");
        foreach (string kind in bench.Setting("kinds", "pausable,writes").Split(','))
        {
            foreach (string length in bench.Setting("lengths", "0.3,2.2,8").Split(','))
            {
                double plain = bench.Time(600, "perl", Command(bench, length, kind)).Expect(0).Seconds;
                foreach (int quickCalls in (int[])[0, 8])
                {
                    double ours = WorstCall(bench, bench.Tailcut, length, kind, quickCalls);
                    double? old = bench.Old is null ? null : WorstCall(bench, bench.Old, length, kind, quickCalls);
                    string history = quickCalls == 0 ? "none" : "quick calls";
                    table.Row($"{kind}, {history}", plain, ours, ours / plain, old, old / plain);
                }
            }
        }
    }

    private static string[] Command(Workbench bench, string length, string kind)
    {
        File.WriteAllText(Path.Join(bench.Scratch, "length.dat"), length);
        return ["steady.pl", "length.dat", kind];
    }

    /// <summary>The slowest of some calls in a row, which follow so many calls on inputs of 10 to 40 ms.</summary>
    private static double WorstCall(Workbench bench, string tailcut, string length, string kind, int quickCalls)
    {
        string history = $"{Guid.NewGuid():n}.db";
        double Call(string seconds) => bench.Time(
            3600, tailcut, ["run", "--history", history, "--", "perl", .. Command(bench, seconds, kind), "{seed}"])
            .Expect(0).Seconds;
        for (int call = 0; call < quickCalls; call++)
        {
            Call((0.01 + (0.004 * call)).ToString(CultureInfo.InvariantCulture));
        }

        return Enumerable.Range(0, bench.Setting("calls", 2)).Max(_ => Call(length));
    }
}
