using System.Collections.Concurrent;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Running;

/// <summary>
/// <c>run</c> around Gecode on magic squares. Every call is a first call, with no history. The best fixed cutoff is the
/// one with the lowest expected time on a sample of its own, which flatters it.
/// </summary>
internal sealed class MagicBenchmark : IBenchmark
{
    private const double Cap = 60;

    public string Name => "magic";

    public string Summary => "run around fzn-gecode on magic squares "
        + "[model=magic.mzn sides=10,11,12 plain=32 calls=20 samples=100 cutoff=0.5 cores=1 old=PATH]";

    public void Run(Workbench bench)
    {
        string model = Path.GetFullPath(
            bench.Setting("model", "") is { Length: > 0 } given ? given : Workbench.Corpus("../workloads/magic.mzn"));
        var table = new Table(
            "side", "no restarts, s", "capped", "auto, s", "best fixed, s", "its cutoff, s", "none / auto",
            "auto / fixed", "old auto, s", "auto / old");
        foreach (string side in bench.Setting("sides", "10,11,12").Split(','))
        {
            bench.Time(Cap, "minizinc", "-c", "--solver", "gecode", "-D", $"n={side}", "--fzn", "magic.fzn", "-O-",
                model).Expect(0);
            Run[] plain = Measure(bench, bench.Setting("plain", 32), seed => Plain(bench, seed, Cap));
            Run[] auto = Measure(bench, bench.Setting("calls", 20), seed => Restarted(bench, bench.Tailcut, seed));
            double? old = bench.Old is not { } release ? null
                : Measure(bench, auto.Length, seed => Restarted(bench, release, seed)).Average(run => run.Cost);
            Run[] sample = Measure(
                bench, bench.Setting("samples", 100), seed => Plain(bench, 1000 + seed, bench.Setting("cutoff", 0.5)));

            (double none, double ours) = (plain.Average(run => run.Cost), auto.Average(run => run.Cost));
            CutoffCost? best = RunDistribution.Fit(sample).BestCutoff();
            string capped = $"{plain.Count(run => run.Outcome == Outcome.CutOff)} of {plain.Length}";
            table.Row(
                side, none, capped, ours, best?.ExpectedCost, best?.Cutoff, none / ours, ours / best?.ExpectedCost,
                old, ours / old);
        }
    }

    private static Run[] Measure(Workbench bench, int count, Func<int, Run> measure)
    {
        var runs = new Run[count];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = bench.Setting("cores", 1) },
            index => runs[index] = measure(index + 1));
        return runs;
    }

    private static Run Plain(Workbench bench, int seed, double limit)
    {
        Timed timed = bench.Time(limit, "fzn-gecode", "-r", $"{seed}", "magic.fzn");
        return timed.ExitCode is null ? new Run(limit, Outcome.CutOff) : Solved(timed);
    }

    private static Run Restarted(Workbench bench, string tailcut, int seed) =>
        Solved(
            bench.Time(10 * Cap, tailcut, "run", "--no-history", "--seed", $"{seed}", "--", "fzn-gecode", "-r",
                "{seed}", "magic.fzn"));

    private static Run Solved(Timed timed) => timed.Expect(0).Output.Contains("----------", StringComparison.Ordinal)
        ? new Run(timed.Seconds, Outcome.Solved)
        : throw new InputException($"Gecode printed no square: {timed.Output}");
}
