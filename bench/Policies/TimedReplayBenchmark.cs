using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tailcut.Bench.Harness;
using static System.FormattableString;

namespace Tailcut.Bench.Policies;

/// <summary>
/// What <c>auto</c> costs around commands, replayed in seconds: where they can be paused, where they cannot, and under
/// an earlier release, whose own executable replays the same runs. Nothing is timed, so load does not matter.
/// </summary>
internal sealed class TimedReplayBenchmark : IBenchmark
{
    private const double Start = 0.003;

    // In the synthetic families a typical run then takes seconds. Gecode meets about 100,000 failures a second.
    private const double SecondsPerStep = 0.003, SecondsPerFailure = 1e-5;

    private static readonly string[] HeavyTails =
    [
        "Pareto 0.4", "log-normal 2.5", "Weibull 0.4", "two humps", "three humps", "rare lucky seed", "lucky, or never",
        "set-up, then Pareto 0.7", "slow to fail", "factoring",
    ];

    public string Name => "auto-timed";

    public string Summary => "auto on replayed commands that can and cannot be paused, beside an earlier release "
        + "(release=PATH parts=steady|first|families repeats=20 calls=1000 seed=5)";

    public void Run(Workbench bench)
    {
        (string Name, Action<Workbench> Run)[] parts = [("steady", Steady), ("first", First), ("families", Families)];
        string only = bench.Setting("parts", "");
        Array.ForEach(Array.FindAll(parts, part => Regex.IsMatch(part.Name, only)), part => part.Run(bench));
    }

    /// <summary>A steady command after each history, as its cost over its own time: the mean, and the worst.</summary>
    private static void Steady(Workbench bench)
    {
        Run[] Always(double seconds) => [new(seconds, Outcome.Solved)];
        Run[] lucky = [.. Always(0.15), .. Always(0.2), .. Enumerable.Repeat(new Run(1e4, Outcome.CutOff), 6)];
        (string Name, Func<double, IEnumerable<Run[]>> Before)[] histories =
        [
            ("none", _ => []),
            ("5 calls of 30 ms", _ => Enumerable.Repeat(Always(0.03), 5)),
            ("20 calls of 300 ms", _ => Enumerable.Repeat(Always(0.3), 20)),
            ("8 calls of 10 ms to 2 s", _ => ((double[])[0.01, 0.5, 0.05, 2, 0.02, 0.2, 0.01, 0.9]).Select(Always)),
            ("3 calls of 40 s", _ => Enumerable.Repeat(Always(40), 3)),
            ("10 calls like it", length => Enumerable.Repeat(Always(length), 10)),
            ("20 heavy-tailed calls", _ => Enumerable.Repeat(lucky, 20)),
        ];
        double[] lengths = [.. Enumerable.Range(0, 24).Select(i => Math.Round(Math.Pow(1000, i / 23.0), 3))];
        var table = new Table("steady 1 to 1000 s, after", "release", "paused", "not paused", "paused, over the bound");
        foreach ((string name, Func<double, IEnumerable<Run[]>> before) in histories)
        {
            // A replay gives only the mean of its calls, so the last call's cost is a difference of two totals.
            double[] Total(Run[][] calls) => calls.Length == 0
                ? [0, 0, 0]
                : [.. Play(bench, calls, repeats: 1).Select(mean => mean * calls.Length)];
            double[][] costs = [.. lengths.Select(length => Total([.. before(length), Always(length)])
                .Zip(Total([.. before(length)]), (all, earlier) => all - earlier).ToArray())];
            string Ratios(int way)
            {
                double[] ratios = [.. lengths.Select((length, i) => costs[i][way] / length)];
                return Invariant($"{ratios.Average():0.00}, {ratios.Max():0.00}");
            }

            double[] over = [.. lengths.Where((length, i) => costs[i][1] > 1.5 * length + 0.5)];
            table.Row(
                name, Ratios(0), Ratios(1), Ratios(2),
                over.Length == 0 ? "never" : Invariant($"up to {over.Max():0} s"));
        }
    }

    private static void First(Workbench bench)
    {
        IEnumerable<(string, Run[][])> tails =
            from source in Sources().Where(source => HeavyTails.Contains(source.Name))
            let family = source.Make(bench.Setting("seed", 5L))
            from scale in family.Played.Unit.IsTime ? [1] : (double[])[0.3, 3]
            select (
                family.Played.Unit.IsTime ? source.Name : Invariant($"{source.Name} × {scale}"),
                InSeconds(family, scale)[..1]);
        Run[][] squares = InSeconds(RecordedFamilies.MagicSquares.Make(1), 1);
        Compare(
            bench, "first call", bench.Setting("calls", 1000),
            tails.Concat(Enumerable.Range(2, 3).Select(i => ($"magic square {8 + i}", squares[i..(i + 1)]))));
    }

    private static void Families(Workbench bench) => Compare(
        bench, "100 calls", bench.Setting("repeats", 20),
        Sources().Append(RecordedFamilies.MagicSquares).Select(source =>
            (source.Name, InSeconds(source.Make(bench.Setting("seed", 5L)), 1))));

    private static IEnumerable<FamilySource> Sources() =>
        [.. SyntheticFamilies.Tuning, .. SyntheticFamilies.HeldOut, RecordedFamilies.Factoring];

    /// <summary>A family's runs in seconds. Its charge for starting is part of each run, as in a command.</summary>
    private static Run[][] InSeconds(Family family, double scale)
    {
        CostUnit unit = family.Played.Unit;
        scale *= unit.IsTime ? 1 : unit == CostUnit.Steps ? SecondsPerStep : SecondsPerFailure;
        Run Scaled(Run run) => run with { Cost = (run.Cost + family.Overhead) * scale };
        return Array.ConvertAll(family.Runs, runs => Array.ConvertAll(runs, Scaled));
    }

    private static void Compare(
        Workbench bench, string title, int repeats, IEnumerable<(string Name, Run[][] Runs)> cases)
    {
        var table = new Table(title, "release, s", "paused ÷ it", "not paused ÷ it");
        List<(double Paused, double NotPaused)> ratios = [];
        foreach ((string name, Run[][] runs) in cases)
        {
            double[] costs = Play(bench, runs, repeats);
            ratios.Add((costs[1] / costs[0], costs[2] / costs[0]));
            table.Row(name, costs[0], ratios[^1].Paused, ratios[^1].NotPaused);
        }

        table.Row(
            "geometric mean", "", ratios.Select(ratio => ratio.Paused).GeometricMean(),
            ratios.Select(ratio => ratio.NotPaused).GeometricMean());
    }

    /// <summary>The mean cost of a call under the release, with pausing, and without.</summary>
    private static double[] Play(Workbench bench, Run[][] instances, int repeats)
    {
        var recording = new Recording(CostUnit.Seconds);
        foreach ((int i, Run[] runs) in instances.Index())
        {
            recording.Add($"{i}", runs);
        }

        var replay = new Replay(recording) { Overhead = Start, Repeats = repeats, Seed = bench.Setting("seed", 5L) };
        return
        [
            UnderRelease(bench, instances, replay),
            (replay with { CanResume = true }).Play(Policy.Auto).MeanCost, replay.Play(Policy.Auto).MeanCost,
        ];
    }

    private static double UnderRelease(Workbench bench, Run[][] instances, Replay replay)
    {
        string release = bench.Setting("release", "") is { Length: > 0 } given
            ? Path.GetFullPath(given)
            : throw new InputException("Name the executable of an earlier release, with release=PATH.");
        IEnumerable<string> rows = instances.SelectMany((runs, i) => runs.Select(run => string.Create(
            CultureInfo.InvariantCulture, $"{i},{run.Cost},seconds,{run.Outcome.ToString().ToLowerInvariant()}")));
        File.WriteAllLines(Path.Combine(bench.Scratch, "runs.csv"), rows.Prepend("instance,cost,unit,status"));
        string arguments = Invariant(
            $"replay runs.csv --policy auto --overhead {Start} --repeats {replay.Repeats} --seed {replay.Seed}");
        bench.Time(3600, release, [.. arguments.Split(' '), "--json", "replay.json"]).Expect(0);
        using var json = JsonDocument.Parse(File.ReadAllText(Path.Combine(bench.Scratch, "replay.json")));
        return json.RootElement.GetProperty("policies")[0].GetProperty("mean_cost").GetDouble();
    }
}
