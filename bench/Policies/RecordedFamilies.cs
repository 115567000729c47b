using System.Globalization;
using SharpCompress.Compressors.Xz;
using Tailcut.Bench.Harness;
using Tailcut.Bench.Papers;
using Tailcut.Records;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Policies;

/// <summary>
/// Families of 100 instances from real solvers. Their best fixed cutoff is chosen from the recorded distribution itself
/// and scored on fresh draws from it, which favours it: a cutoff from half of so few runs would miss whole instances.
/// </summary>
internal static class RecordedFamilies
{
    private static readonly RecordingCache Cache = new(Path.Combine(Workbench.Root, "artifacts/recordings"));

    /// <summary>
    /// Sides 8 to 12 in turn, each met 20 times under a new name. Gecode starts in the time of 500 failures.
    /// </summary>
    public static FamilySource MagicSquares { get; } = new("Gecode, magic squares", _ =>
    {
        RunLog[] sides = [.. GecodeRecordings.MagicSquares(Cache).Select(Read)];
        return Of(sides[0].Unit, Enumerable.Range(0, 100)
            .Select(i => sides[i % sides.Length].Groups[0].Runs.ToArray()), overhead: 500);
    });

    public static FamilySource Quasigroups { get; } =
        new("Gecode, quasigroups", _ => Of(GecodeRecordings.Quasigroups(Cache), overhead: 100));

    /// <summary>MapleCOMSPS on 35-bit products, from Mosca and Verschoor's measurements.</summary>
    public static FamilySource Factoring { get; } = new("factoring", _ =>
    {
        using var text = new StreamReader(
            new XZStream(File.OpenRead(Workbench.Corpus("runs/multiseed/maplecomsps_factoring35_360seeds.txt.xz"))));
        IEnumerable<Run[]> instances = text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' '))
            .GroupBy(row => row[3], row => new Run(double.Parse(row[5], CultureInfo.InvariantCulture), Outcome.Solved))
            .Select(runs => runs.ToArray());
        return Of(CostUnit.Seconds, instances, overhead: 0.01);
    });

    /// <summary>The look-ahead engine on a morphed colouring set, with the noise of Gagliolo and Schmidhuber.</summary>
    public static FamilySource Colouring(int set) =>
        new($"look-ahead, colouring {set}", _ => Of(RecordColouring(set), overhead: 11));

    private static IEnumerable<string> RecordColouring(int set) => Satlib.Colourings(set).Select(one =>
        Cache.LogOf(one.Name, CostUnit.Backtracks, () =>
        {
            var runs = new List<Run>();
            Restart.Run(
                new LookaheadSearch(one.Formula.Value, new LookaheadOptions { NoiseRank = 0.4 }),
                new RestartOptions
                {
                    Policy = Policy.Fixed(300),
                    Seed = 1,
                    MaxAttempts = 50,
                    KeepGoing = true,
                    OnRun = (_, run) => runs.Add(run),
                });
            return runs;
        }));

    private static RunLog Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        return RunLog.Read(file, path);
    }

    private static Family Of(IEnumerable<string> paths, double overhead)
    {
        RunLog[] logs = [.. paths.Select(Read)];
        return Of(logs[0].Unit, logs.Select(log => log.Groups[0].Runs.ToArray()), overhead);
    }

    private static Family Of(CostUnit unit, IEnumerable<Run[]> instances, double overhead)
    {
        Run[][] all = [.. instances];
        var recording = new Recording(unit);
        foreach ((int i, Run[] runs) in all.Index())
        {
            recording.Add($"{i}", runs);
        }

        return new Family(
            recording, recording, all.SelectMany(runs => runs).Select(run => run.Cost).Median(), overhead, all);
    }
}
