using OxyPlot.Legends;
using Tailcut.Bench.Harness;
using Tailcut.Bench.Policies;

namespace Tailcut.Bench.Papers.Streeter;

/// <summary>The paper's online learners, which it proves bounds for but does not measure.</summary>
internal static class OnlineSelection
{
    private const double Overhead = 10;

    private static readonly (string Name, Func<double, double> Quantile)[] Laws =
    [
        ("two humps", share => share < 0.3 ? 80 + (130 * share) : 8000 + (4000 * share)),
        ("Pareto 0.5", share => 100 / Math.Pow(1 - share, 2)),
        ("lucky, or never", share => share < 0.01 ? 150 + (10_000 * share) : 1e12),
    ];

    /// <summary>How far the mean cost of the calls so far lies above that of the best fixed cutoff.</summary>
    public static void Regret(Study study)
    {
        (int calls, int repeats) = (study.Size("calls", 300, 3000), study.Size("repeats", 1, 3));
        int[] marks = [.. ((int[])[10, 30, 100, 300, 1000, 3000]).Where(mark => mark <= calls)];
        var table = new Table(["regret ÷ best, after", .. marks.Select(mark => $"{mark} calls")]);
        var figure = new Figure("Regret of online selection", Figure.Logarithmic("calls so far"),
            Figure.Logarithmic("mean regret / best fixed cutoff's cost"))
        {
            Legend = LegendPosition.TopRight,
        };
        foreach ((string law, Func<double, double> quantile) in Laws)
        {
            Run[] runs = [.. Enumerable.Range(0, 1000)
                .Select(run => new Run(Math.Ceiling(quantile((run + 0.5) / 1000)), Outcome.Solved))];
            double best = RunDistribution.Fit(runs).BestCutoff(Overhead)!.Value.ExpectedCost;
            var recording = new Recording(CostUnit.Steps);
            for (int call = 0; call < calls; call++)
            {
                recording.Add($"{call}", runs);
            }

            foreach (Policy policy in (Policy[])[Policy.Online(), Policy.OnlinePath()])
            {
                var replay = new Replay(recording) { Overhead = Overhead, Repeats = repeats };
                string name = $"regret-{law}-{policy}-{calls}x{repeats}".Replace(':', '-');
                double[][] passes = [.. study.Keep(name, () => replay.CostsOfCalls(policy)).Chunk(calls)];

                // The first call only finds the scale, and is auto's.
                double After(int mark) => (passes.Average(pass => pass[1..mark].Average()) / best) - 1;
                table.Row([$"{law}: {policy}", .. marks.Select(mark => (object)After(mark))]);
                figure.Line($"{law}: {policy}", marks.Select(mark => ((double)mark, After(mark))));
            }
        }

        figure.Save(study.Bench, "online-regret.svg");
    }

    /// <summary>On the families of the benchmark <c>policies</c>, with its unit for Luby's sequence.</summary>
    public static void AgainstLuby(Study study)
    {
        var table = new Table("family", "online ÷ best fixed", "online ÷ Luby", "online:path ÷ Luby");
        foreach (FamilySource source in SyntheticFamilies.Tuning.Concat(SyntheticFamilies.HeldOut)
            .Concat([RecordedFamilies.MagicSquares, RecordedFamilies.Factoring, RecordedFamilies.Quasigroups])
            .Concat(Enumerable.Range(0, 9).Select(RecordedFamilies.Colouring)))
        {
            int repeats = study.Size("repeats", 1, 2);
            (double best, double luby, double online, double path) = study.Keep($"{source.Name}-{repeats}", () =>
            {
                Family family = source.Make(2);
                var replay = new Replay(family.Played) { Overhead = family.Overhead, Repeats = repeats, Seed = 2 };
                double unit = family.Median / 100;
                double Cost(Policy policy) => replay.Play(policy).MeanCost;
                return (Cost((replay with { Recording = family.Hindsight }).BestFixed()),
                    Cost(Policy.Luby(family.Played.Unit.IsTime ? unit : Math.Max(1, Math.Round(unit)))),
                    Cost(Policy.Online()), Cost(Policy.OnlinePath()));
            });
            table.Row(source.Name, online / best, online / luby, path / luby);
        }
    }
}
