using Tailcut.Bench.Harness;
using Tailcut.Bench.Policies;
using Tailcut.Records;

namespace Tailcut.Bench.Papers.Gomes;

/// <summary>
/// The README's plot: first calls around Gecode on a magic square of side 10, replayed from its recorded runs. The tail
/// is that of another solver with its model's own random order, so no noise of ours has made it.
/// </summary>
internal sealed class HeadlineBenchmark : PaperBenchmark
{
    // Gecode starts in the time of so many failures.
    private const double Start = 500;

    public override string Name => "headline";

    protected override string Paper => "The README's plot";

    protected override IReadOnlyList<(string Name, Action<Study> Make)> Parts => [("plot", Plot)];

    private static void Plot(Study study)
    {
        var cache = new RecordingCache(Path.Combine(Workbench.Root, "artifacts/recordings"));
        using FileStream file = File.OpenRead(GecodeRecordings.LongMagicSquare(cache));
        RunLog log = RunLog.Read(file, file.Name);
        var recording = new Recording(log.Unit);
        recording.Add("magic", log.Groups[0].Runs.Span);
        double known = Start + RunDistribution.Fit(log.Groups[0].Runs.Span).Longest;

        var figure = new Figure("Gecode on one magic square, with many seeds",
            Figure.Logarithmic("work, in thousands of failures", "#,0,.#"),
            Figure.Linear("calls still waiting for an answer", "0%"));
        var table = new Table("policy", "calls", $"% unsolved after {known:N0} failures");
        foreach ((string name, Policy policy) in new[] { ("no restarts", Policy.None), ("Tailcut", Policy.Auto) })
        {
            var replay = new Replay(recording) { Overhead = Start, Repeats = study.Size("calls", 200, 2000) };
            var calls = RunDistribution.Fit([.. replay.CostsOfCalls(policy)
                .Select(cost => new Run(Math.Min(cost, known), cost < known ? Outcome.Solved : Outcome.CutOff))]);
            figure.Survival(name, calls);
            table.Row(name, calls.Count, 100.0 * calls.CutOffCount / calls.Count);
        }

        figure.Save(study.Bench, "restarts.svg");
    }
}
