using System.Diagnostics;
using System.Globalization;

namespace Tailcut.Bench.Policies;

/// <summary>Runs of Gecode, counted in failures so that the machine's load does not matter.</summary>
internal static class GecodeRecordings
{
    private static readonly CostUnit Failures = new("failures");

    public static IEnumerable<string> MagicSquares(RecordingCache cache) =>
        Enumerable.Range(8, 5).Select(side =>
            cache.LogOf(
                $"magic-{side}", Failures, () => Record(GecodeModels.MagicSquare(side), seeds: 300, limit: 20_000)));

    /// <summary>Fewer runs, followed far enough to show the tail.</summary>
    public static string LongMagicSquare(RecordingCache cache) =>
        cache.LogOf("magic-10-long", Failures, () => Record(GecodeModels.MagicSquare(10), seeds: 100, limit: 500_000));

    public static IEnumerable<string> Quasigroups(RecordingCache cache) =>
        Enumerable.Range(1, 100).Select(seed =>
            cache.LogOf($"quasigroup-{seed}", Failures, () =>
                Record(GecodeModels.Quasigroup(30, 420, seed), seeds: 40, limit: 1000)));

    private static Run[] Record(string model, int seeds, int limit)
    {
        string path = Path.Combine(Path.GetTempPath(), $"tailcut-{Guid.NewGuid():n}.fzn");
        File.WriteAllText(path, model);
        try
        {
            return [.. Enumerable.Range(1, seeds).Select(attempt => RunOnce(path, Seeds.Of(1, attempt), limit))];
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Run RunOnce(string path, int seed, int limit)
    {
        const string Prefix = "%%%mzn-stat: failures=";
        using Process gecode = Process.Start(
            new ProcessStartInfo(
                "fzn-gecode", ["-r", $"{seed}", "-s", "-fail", $"{limit}", path])
            { RedirectStandardOutput = true })!;
        string[] lines = gecode.StandardOutput.ReadToEnd().Split('\n');
        gecode.WaitForExit();
        int failures = int.Parse(lines.First(
            line => line.StartsWith(Prefix, StringComparison.Ordinal))[Prefix.Length..], CultureInfo.InvariantCulture);
        return lines.Contains("----------") ? new Run(failures, Outcome.Solved) : new Run(limit, Outcome.CutOff);
    }
}
