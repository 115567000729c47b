using System.Diagnostics;
using System.Globalization;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Constraints;

internal sealed class ChallengeBenchmark : IBenchmark
{
    public string Name => "cp-challenge";

    public string Summary => "Free search on the corpus's challenge models, against the results that are recorded "
        + "there for CP-SAT and Chuffed. seconds=8 seed=1 only=NAME,NAME";

    public void Run(Workbench bench)
    {
        var minizinc = new MiniZincCompiler(bench);
        var table = new Table("model", "Tailcut", "CP-SAT", "Chuffed", "against CP-SAT");
        (List<int> verdicts, int near, int missed) = ([], 0, 0);
        string[] only = bench.Setting("only", "").Split(',', StringSplitOptions.RemoveEmptyEntries);
        foreach (IGrouping<string, string[]> rows in File.ReadLines(Workbench.Corpus("challenge/PEERS.tsv")).Skip(2)
            .Select(line => line.Split('\t')).Where(row => only is [] || only.Contains(row[0])).GroupBy(row => row[0]))
        {
            string folder = Workbench.Corpus($"challenge/{rows.Key}");
            int sign = rows.First()[3] == "maximize" ? -1 : 1;
            Result Peer(string name) => rows.Single(row => row[2] == name) is var row && row[4] == "none"
                ? new(null, false)
                : new(row[5] == "" ? 0 : long.Parse(row[5], CultureInfo.InvariantCulture), row[4] == "proved");
            Result own = Solve(
                bench, minizinc.Flatten(
                    "tailcut", [Directory.GetFiles(folder, "*.mzn")[0], $"{folder}/{rows.First()[1]}"]));
            (Result cpsat, Result chuffed) = (Peer("cpsat"), Peer("chuffed"));
            double best = Math.Min(cpsat.Cost(sign), chuffed.Cost(sign));
            verdicts.Add((cpsat.Cost(sign), own.IsProved).CompareTo((own.Cost(sign), cpsat.IsProved)));
            near += own.Cost(sign) <= best + (0.02 * Math.Abs(best)) ? 1 : 0;
            missed += own.Value is null && double.IsFinite(best) ? 1 : 0;
            table.Row(rows.Key, own, cpsat, chuffed, verdicts[^1] switch { > 0 => "win", < 0 => "loss", _ => "draw" });
        }

        Console.WriteLine($"\n* proved. {verdicts.Count(it => it > 0)} wins and {verdicts.Count(it => it < 0)} losses. "
            + $"Within 2 % of the better peer on {near} of {verdicts.Count}. "
            + $"No solution on {missed} that a peer solves.");
    }

    // The limit is on CPU time, as that of the recorded results was.
    private static Result Solve(Workbench bench, string path)
    {
        using Process process = Process.Start(new ProcessStartInfo(
            bench.Tailcut, ["solve", path, "-f", "-s", "--quiet", "--no-history", "-r", bench.Setting("seed", "1")])
        { RedirectStandardOutput = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        try
        {
            while (!process.WaitForExit(20) && process.TotalProcessorTime.TotalSeconds < bench.Setting("seconds", 8.0))
            {
                process.Refresh();
            }

            bench.Time(10, "sh", "-c", process.HasExited ? "true" : $"kill {process.Id}");
        }
        catch (InvalidOperationException)
        {
            // It ended between the two looks.
        }

        var run = new FlatZincRun(new Timed(0, 0, output.Result, ""));
        bool hasObjective = output.Result.Contains("stat: objective=", StringComparison.Ordinal);
        return !run.HasSolution ? new(null, false)
            : hasObjective ? new((long)run["objective"], run.Status == "optimal")
            : new(0, true);
    }

    private sealed record Result(long? Value, bool IsProved)
    {
        public double Cost(int sign) => sign * Value ?? double.PositiveInfinity;

        public override string ToString() => Value is null ? "none" : $"{Value}{(IsProved ? "*" : "")}";
    }
}
