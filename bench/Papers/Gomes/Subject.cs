using Tailcut.Bench.Harness;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers.Gomes;

/// <summary>So many runs, each stopped at a cutoff.</summary>
internal readonly record struct Tier(int Runs, long Cutoff);

/// <summary>
/// One of the paper's problems with its engine. Many short runs measure the rare early successes, and a few long ones
/// the tail; Kaplan–Meier joins the two. The plain runs are deterministic.
/// </summary>
internal abstract record Subject(string Name, Tier Brief, Tier Deep, Tier Plain)
{
    public static Subject<bool> Timetable(int teams, Tier brief, Tier deep, long patience) => new(
        $"round-robin-{teams}", brief, deep, new Tier(1, patience),
        () => new TimetableSearch(teams, isDeterministic: false),
        _ => new TimetableSearch(teams, isDeterministic: true));

    public static Subject<SatAnswer> Formula(string file, double noise, Tier brief, Tier deep, Tier plain)
    {
        var formula = new Lazy<Formula>(() => Satlib.Read(Workbench.Corpus($"sat/{file}")));
        return new(
            Path.GetFileName(file).Split(".cnf")[0], brief, deep, plain,
            () => new LookaheadSearch(formula.Value, new LookaheadOptions { Noise = noise }),
            numbering => new LookaheadSearch(
                numbering == 0 ? formula.Value : Renumbered(formula.Value, numbering),
                new LookaheadOptions { IsDeterministic = true }));
    }

    public abstract Run[] Randomized(Study study);

    /// <summary>The run on the problem as it is given, and then those with its variables in other orders.</summary>
    public abstract Run[] Deterministic(Study study);

    /// <summary>What the descent to a run's first leaf is charged, in backtracks.</summary>
    public abstract double Overhead(Study study);

    public abstract (double Estimated, double Counted) Descents(Study study);

    private static Formula Renumbered(Formula formula, int seed)
    {
        int[] names = [.. Enumerable.Range(1, formula.VariableCount)];
        new SeededRandom(seed).Shuffle<int>(names);
        var renumbered = new FormulaBuilder(formula.VariableCount);
        for (int clause = 0; clause < formula.ClauseCount; clause++)
        {
            int[] literals = [.. formula[clause]];
            renumbered.AddClause(Array.ConvertAll(literals, old => Math.Sign(old) * names[Math.Abs(old) - 1]));
        }

        return renumbered.Build();
    }
}

/// <summary>It opens the randomized search, or the deterministic one for a numbering of the variables.</summary>
internal sealed record Subject<T>(
    string Name, Tier Brief, Tier Deep, Tier Plain, Func<ISearch<T>> Open, Func<int, ISearch<T>> OpenPlain)
    : Subject(Name, Brief, Deep, Plain)
{
    public override Run[] Randomized(Study study)
    {
        int Count(Tier tier) => (int)Math.Ceiling(study.Size("scale", 0.1, 1) * tier.Runs);
        return
        [
            .. study.Runs($"{Name}-brief", Open, Count(Brief), Brief.Cutoff),
            .. study.Runs($"{Name}-deep", Open, Count(Deep), Deep.Cutoff),
        ];
    }

    public override Run[] Deterministic(Study study) =>
    [
        .. Enumerable.Range(0, Plain.Runs).SelectMany(numbering => study.Runs(
            $"{Name}-plain{numbering}", () => OpenPlain(numbering), 1,
            (long)(study.Size("patience", 0.1, 1) * Plain.Cutoff))),
    ];

    public override double Overhead(Study study) => Descent.Charged(study, Name, Open);

    public override (double Estimated, double Counted) Descents(Study study) =>
        (Descent.Estimated(study, Name, Open), Descent.Counted(study, Name, Open));
}
