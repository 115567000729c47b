using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers.Kautz;

/// <summary>A distribution of instances, with the engine that searches them.</summary>
/// <param name="Name">Says all that its runs depend on.</param>
/// <param name="Open">Its search on the instance of a seed. With none, each run draws a new one.</param>
internal sealed record Domain(string Name, Func<int?, ISearch<bool>> Open)
{
    private const int Horizon = 100;

    /// <summary>The holes follow the hardest ratio, which gives the paper's 380 at order 34.</summary>
    public static Domain Quasigroups(int order) => Of($"qwh{order}-csp", seed => Quasigroup
        .WithHoles(order, HolesAt(order, 1.607), seed)
        .CreateSearch(new ConstraintOptions { Engine = ConstraintEngine.Backtrack }));

    /// <summary>Likewise, 410 at order 34.</summary>
    public static Domain BalancedQuasigroups(int order) => OfFormulas(
        $"qwh{order}-sat", seed =>
            Quasigroup.WithHoles(order, HolesAt(order, 1.734), seed, isBalanced: true).ToFormula());

    /// <summary>With the paper's counts these lie at the threshold, so that only some can be coloured.</summary>
    public static Domain RandomGraphs(int vertices) =>
        OfFormulas($"random{vertices}", seed => ThreeColouring(vertices, new SeededRandom(seed)));

    /// <summary>The paper's size is far too easy for this engine: most runs take five backtracks or fewer.</summary>
    public static Domain Logistics { get; } = OfFormulas("large-logistics", Planners.LargeLogistics);

    private static Domain Of<T>(string name, Func<int, ISearch<T>> engineFor) => new(name, instance =>
    {
        ISearch<T>? only = instance is { } given ? engineFor(given) : null;
        return new ChoicePointSearch<T>(seed => only ?? engineFor(seed), Horizon);
    });

    private static Domain OfFormulas(string name, Func<int, Formula> draw) =>
        Of(name, seed => new LookaheadSearch(draw(seed)));

    private static int HolesAt(int order, double ratio) => (int)Math.Round(ratio * Math.Pow(order, 1.55));

    private static int EdgesOn(int vertices) => vertices * 1045 / 450;

    private static Formula ThreeColouring(int vertices, SeededRandom random)
    {
        var formula = new FormulaBuilder();
        for (int red = 1; red < 3 * vertices; red += 3)
        {
            formula.AddClause(red, red + 1, red + 2);
            formula.AddClause(-red, -red - 1).AddClause(-red, -red - 2).AddClause(-red - 1, -red - 2);
        }

        for (HashSet<(int, int)> edges = []; edges.Count < EdgesOn(vertices);)
        {
            (int one, int other) = (3 * random.Next(vertices), 3 * random.Next(vertices));
            if (one < other && edges.Add((one, other)))
            {
                formula.AddClause(-one - 1, -other - 1).AddClause(-one - 2, -other - 2).AddClause(-one - 3, -other - 3);
            }
        }

        return formula.Build();
    }
}
