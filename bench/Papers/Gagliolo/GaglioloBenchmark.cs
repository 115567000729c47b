using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers.Gagliolo;

/// <summary>
/// GambleR on the nine morphed colouring sets, and on all of them together. Every figure is a list with one number for
/// each pass, and the passes are independent.
/// </summary>
internal sealed class GaglioloBenchmark : PaperBenchmark
{
    private const double Ninth = 1.0 / 9;

    public override string Name => "gagliolo-2007";

    protected override string Paper => "Gagliolo and Schmidhuber 2007";

    protected override IReadOnlyList<(string Name, Action<Study> Make)> Parts =>
        [("t-min", Sweep), ("controls", Controls), ("sets", Sets)];

    private static Colouring[][] AllSets => field ??= Colouring.Sets();

    private static int[] Every => [.. Enumerable.Range(0, AllSets.Length)];

    private static double MeanDescent => AllSets.SelectMany(set => set).Average(formula => formula.Descent);

    /// <summary>The paper does not say how its t_min compares with its quickest runs, and that decides.</summary>
    private static void Sweep(Study study)
    {
        Colouring[] all = [.. AllSets.SelectMany(set => set)];
        double[] descents = Array.ConvertAll(all, formula => formula.Descent);
        Hindsight[][] past = Sequences(study, Every);
        double[] forSet = [.. past.Select(pass => Hindsight.Best(pass).ExpectedCost)];
        double[] forEach = [.. past.Select(pass => pass.Average(one => Hindsight.Best(one).ExpectedCost))];
        Console.WriteLine($"\nA descent: {descents.Min()} to {descents.Max()} backtracks, {descents.Average():F1} on "
            + $"average. Best cutoff: {past.Select(pass => Hindsight.Best(pass).Cutoff).Median():F1}. "
            + $"L*(set) ÷ L*(inst): {Ratio(forSet, forEach)}");

        var table = new Table("t_min ÷ descent", "G's cutoff", "G ÷ L*(set)", "G ÷ L*(inst)", "U ÷ G", "U ÷ L*(set)");
        foreach (double share in (double[])[Ninth, 1.0 / 3, 1, 3])
        {
            var clock = new Clock(share * MeanDescent);
            Pass[] gambler = Passes(study, $"all-{share:F2}-G", all, clock, clock.Gambler(all.Length));
            double[] g = Costs(gambler), u = Costs(Passes(study, $"all-{share:F2}-U", all, clock, clock.Universal));
            table.Row(share, Cutoff(gambler), Ratio(g, forSet), Ratio(g, forEach), Ratio(u, g), Ratio(u, forSet));
        }

        Pass[] auto = Passes(study, "all-auto", all, new Clock(MeanDescent), Policy.Auto);
        table.Row("auto, in G's place", Cutoff(auto), Ratio(Costs(auto), forSet), Ratio(Costs(auto), forEach));
    }

    /// <summary>On all 900 formulas with the least t_min, and one thing changed at a time.</summary>
    private static void Controls(Study study)
    {
        Colouring[] all = [.. AllSets.SelectMany(set => set)];
        Hindsight[][] past = Sequences(study, Every);
        double[] forSet = [.. past.Select(pass => Hindsight.Best(pass).ExpectedCost)];
        var pooled = RunDistribution.Fit([.. past.SelectMany(pass => pass).Select(one => one.Uncut)]);
        double firstLeaf = past.SelectMany(pass => pass).Average(one => one.Costs[0] == 1 ? 1 : 0);
        Console.WriteLine($"\n{firstLeaf:0 %} of runs end at their first leaf.");

        var table = new Table("change", "G's cutoff", "G ÷ best cutoff");
        void Row(string change, string name, Clock clock, double[] ideal, Control control = Control.None)
        {
            Pass[] gambler = Passes(study, $"{name}-G", all, clock, clock.Gambler(all.Length), control);
            table.Row(change, Cutoff(gambler), Ratio(Costs(gambler), ideal));
        }

        var least = new Clock(Ninth * MeanDescent);
        Row("none", $"all-{Ninth:F2}", least, forSet);
        Row("primed", "primed", least, forSet, Control.Primed);
        Row("each run draws a new formula", "pooled", least,
            [.. past.Select(_ => pooled.BestCutoff()!.Value.ExpectedCost)], Control.Pooled);
        Row("cutoffs count backtracks", "backtracks", new Clock(1, MeanDescent), forSet);
    }

    /// <summary>Figure 1, with t_min at a ninth of the mean descent and at the whole of it.</summary>
    private static void Sets(Study study)
    {
        var table = new Table("set", "descent", "best cutoff", "S ÷ L*(set), at least", "S cut, %",
            "a ninth: G ÷ L*(set)", "U ÷ G", "whole: G ÷ L*(set)", "U ÷ G");
        foreach ((int set, Colouring[] formulas) in AllSets.Index())
        {
            Hindsight[][] past = Sequences(study, [set]);
            CutoffCost[] best = [.. past.Select(pass => Hindsight.Best(pass))];
            double[] forSet = [.. best.Select(pass => pass.ExpectedCost)];
            object[] Ratios(double share)
            {
                var clock = new Clock(share * MeanDescent);
                double[] Play(string who, Policy policy) =>
                    Costs(Passes(study, $"{set}-{share:F2}-{who}", formulas, clock, policy));
                double[] g = Play("G", clock.Gambler(formulas.Length));
                return [Ratio(g, forSet), Ratio(Play("U", clock.Universal), g)];
            }

            table.Row(
            [
                set, formulas.Average(formula => formula.Descent), best.Select(pass => pass.Cutoff).Median(),
                Ratio([.. past.Select(pass => pass.Average(one => one.Uncut.Cost))], forSet),
                100 * past.SelectMany(pass => pass).Average(one => one.Uncut.Outcome == Outcome.Solved ? 0 : 1),
                .. Ratios(Ninth), .. Ratios(1),
            ]);
        }
    }

    private static int Longest(Study study) => study.Size("cutoff", 500, 2000);

    private static IEnumerable<int> Numbers(Study study) => Enumerable.Range(1, study.Size("passes", 3, 10));

    /// <summary>For each pass, a sequence of runs on each formula of the chosen sets.</summary>
    private static Hindsight[][] Sequences(Study study, int[] chosen) =>
    [
        .. Numbers(study).Select(pass => chosen.SelectMany(set => study.Keep(
            $"{set}-hindsight{Longest(study)}-{pass}",
            () => Array.ConvertAll(AllSets[set], formula => Hindsight.Of(formula, pass, Longest(study))))).ToArray()),
    ];

    private static Pass[] Passes(
        Study study, string name, Colouring[] formulas, Clock clock, Policy policy, Control control = Control.None) =>
    [
        .. Numbers(study).Select(pass => $"{name}-{pass}")
            .Select(key => study.Keep(key, () => Pass.Of(formulas, clock, policy, Study.SeedOf(key), control))),
    ];

    private static double[] Costs(Pass[] passes) => Array.ConvertAll(passes, pass => pass.Cost);

    private static double Cutoff(Pass[] passes) => passes.Select(pass => pass.Cutoff).Median();

    private static Estimate Ratio(double[] above, double[] below) => Estimate.Jackknife(above.Length, leftOut =>
        above.Where((_, pass) => pass != leftOut).Sum() / below.Where((_, pass) => pass != leftOut).Sum());
}
