using Tailcut.Bench.Harness;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Tours;

namespace Tailcut.Bench.Papers.Kilby;

/// <summary>The estimators on the paper's five families, and ShuffleSatz.</summary>
internal sealed class KilbyBenchmark : PaperBenchmark
{
    public override string Name => "kilby-2006";

    protected override string Paper => "Kilby, Slaney, Thiébaux and Walsh 2006";

    protected override IReadOnlyList<(string Name, Action<Study> Make)> Parts =>
    [
        ("3-unsat", Unsatisfiable),
        ("hole-8", study => FromFiles(study, Workbench.Corpus("sat/hole/hole8.cnf"))),
        ("bf", study => FromFiles(study, Directory.GetFiles(Workbench.Corpus("sat/bf")))),
        ("tsp", Tours),
        ("3-sat", study => Satisfiable(study, "3-sat", 60, Survey.ProbeForEachBacktrack, formula => formula)),
        ("order", Order),
        ("shuffle", Shuffle),
    ];

    private static void Unsatisfiable(Study study)
    {
        IEnumerable<Survey> surveys = Draws(study).Where(draw => !draw.IsSatisfiable)
            .Take(study.Size("formulas", 10, 60))
            .Select(draw => Kept(study, $"3-unsat-{draw.Seed}", () => new LookaheadSearch(ThreeSat(draw.Seed))));
        var family = new Family("3-unsat", [.. surveys]);
        family.Print();
        family.Plot(study, "Unsatisfiable 3-SAT, 300 variables");
    }

    /// <summary>
    /// Both searches take the engine's sparse path, which tries true first, and so have the same prober and noise. They
    /// differ only in which value of each variable is called true.
    /// </summary>
    private static void Order(Study study)
    {
        Satisfiable(study, "random-first", 30, probeShare: 0, WithLongClause);
        Satisfiable(study, "likelier-first", 30, probeShare: 0, formula => WithLongClause(LikelierIsTrue(formula)));
    }

    private static void Satisfiable(
        Study study, string name, int full, double probeShare, Func<Formula, Formula> change)
    {
        Survey Of(int seed) => study.Keep(
            $"{name}-{seed}", () => Survey.OfSatisfiable(new LookaheadSearch(change(ThreeSat(seed))), probeShare));
        int count = study.Size("formulas", full / 6, full);
        new Family(name, [.. Draws(study).Where(draw => draw.IsSatisfiable).Take(count).Select(draw => Of(draw.Seed))])
            .Print();
    }

    // The paper's Satz makes one tree of a file. Ours makes one for each seed, unless the first is too large.
    private static void FromFiles(Study study, params string[] paths)
    {
        foreach (string path in paths.Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileName(path);
            Survey With(int seed) => Kept(study, $"{name}-{seed}", () => new LookaheadSearch(Satlib.Read(path)), seed);
            int seeds = With(1).Own.Nodes == 0 ? 1 : study.Size("seeds", 5, 20);
            new Family(name, [.. Enumerable.Range(1, seeds).Select(With)]).Print();
        }
    }

    // The paper's 50 cities are solved at the root.
    private static void Tours(Study study)
    {
        int cities = study.Bench.Setting("cities", 120);
        Survey Of(int seed) => Kept(
            study, $"tsp{cities}-{seed}", () => new TourSearch(TourProblem.Random(cities, seed)), mostLeaves: 3000);
        new Family("tsp", [.. Enumerable.Range(1, study.Size("tours", 20, 100)).Select(Of)]).Print();
    }

    // The paper keeps the formulas that need over 2,000 backtracks.
    private static void Shuffle(Study study) => Shuffling.Print(
    [
        .. Draws(study).Where(draw => draw is { IsSatisfiable: true, Cost: > 2000 }).Take(study.Size("hard", 10, 30))
            .Select(draw => study.Keep(
                $"shuffle-{draw.Seed}", () => Shuffling.Of(new LookaheadSearch(ThreeSat(draw.Seed)), draw.Cost))),
    ]);

    private static Survey Kept<T>(
        Study study, string name, Func<ISearch<T>> open, int seed = 1, int mostLeaves = 60_000) =>
        study.Keep(name, () => Survey.OfExhausted(open(), seed, mostLeaves, new SeededRandom(Study.SeedOf(name))));

    /// <summary>Random formulas without end, each with the outcome of a plain run.</summary>
    private static IEnumerable<(int Seed, bool IsSatisfiable, double Cost)> Draws(Study study) =>
        Enumerable.InfiniteSequence(1, 1).Select(seed => study.Keep($"draw-{seed}", () =>
        {
            using IRunner<SatAnswer> runner = new LookaheadSearch(ThreeSat(seed)).CreateRunner(0);
            Ending<SatAnswer> ending = runner.Run(new Trial(1, double.PositiveInfinity));
            return (seed, ending.Answer!.IsSatisfiable, ending.Cost);
        }));

    private static Formula ThreeSat(int seed) => Formulas.RandomKSat(3, 300, 1260, seed);

    /// <summary>Renames each variable so that it stands in more clauses than its negation does.</summary>
    private static Formula LikelierIsTrue(Formula formula)
    {
        int[][] clauses = [.. Enumerable.Range(0, formula.ClauseCount).Select(clause => formula[clause].ToArray())];
        ILookup<int, int> signs = clauses.SelectMany(clause => clause).ToLookup(Math.Abs, Math.Sign);
        var renamed = new FormulaBuilder(formula.VariableCount);
        foreach (int[] clause in clauses)
        {
            renamed.AddClause(Array.ConvertAll(clause, old => signs[Math.Abs(old)].Sum() < 0 ? -old : old));
        }

        return renamed.Build();
    }

    /// <summary>
    /// A clause of 17 literals rules out next to no model, but sends the formula to the engine's sparse path. That
    /// tries true first, as Satz does, which in a random formula is a random order.
    /// </summary>
    private static Formula WithLongClause(Formula formula) =>
        formula.ToBuilder().AddClause([.. Enumerable.Range(1, 17)]).Build();
}
