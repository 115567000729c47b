using System.Globalization;
using SharpCompress.Compressors.Xz;
using Tailcut.Bench.Harness;
using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Cdcl;

/// <summary>Writes formulas into the scratch folder as plain DIMACS, which every solver reads alike.</summary>
internal sealed class FormulaFiles(Workbench bench)
{
    public IEnumerable<string> OfCorpus(string family) => Directory
        .GetFiles(Workbench.Corpus(Path.Combine("sat", family)), "*.cnf*")
        .Order(StringComparer.Ordinal)
        .Select(path =>
        {
            using FileStream file = File.OpenRead(path);
            using Stream text = path.EndsWith(".xz", StringComparison.Ordinal) ? new XZStream(file) : file;
            string name = Path.GetFileName(path);
            return Write(name[..name.LastIndexOf(".cnf", StringComparison.Ordinal)], Dimacs.Read(text, path));
        });

    /// <summary>Near the threshold of colourability, with 3, 4 and 5 colours.</summary>
    public IEnumerable<string> Colouring(long seed, int each) =>
        from size in new (int Vertices, int Edges, int Colours)[] { (450, 1050, 3), (150, 660, 4), (85, 560, 5) }
        from draw in Draws(seed, each)
        select Write($"colour{size.Colours}-{size.Vertices}-{draw}", FreshFormulas.Colouring(
            size.Vertices, size.Edges, size.Colours, draw));

    public IEnumerable<string> Quasigroups(long seed, int each) =>
        from size in new (int Order, int Holes)[] { (34, 380), (36, 430), (38, 500) }
        from draw in Draws(seed, each)
        select Write($"qwh{size.Order}-{size.Holes}-{draw}", FreshFormulas.Quasigroup(size.Order, size.Holes, draw));

    /// <summary>At fixed horizons near the shortest plan's, so that some have a plan and some have none.</summary>
    public IEnumerable<string> Planning(long seed, int each) =>
        from draw in Draws(seed, each)
        from problem in new (string Name, PddlText Text, int Steps)[]
        {
            ("logistics20", PddlText.Logistics(20, 7, 3, 2, draw), 15),
            ("logistics30", PddlText.Logistics(30, 8, 3, 2, draw), 21),
            ("logistics50", PddlText.Logistics(50, 10, 3, 4, draw), 18),
            ("blocks30", PddlText.Blocks(30, draw), 16),
        }
        select Write(
            $"{problem.Name}-{problem.Steps}-{draw}", new PlanSearch(problem.Text.Read()).FormulaAt(problem.Steps));

    /// <summary>Twice as many pigeons as holes.</summary>
    public IEnumerable<string> Pigeons() =>
        from holes in (int[])[8, 10, 12]
        select Write($"pigeons{2 * holes}-{holes}", FreshFormulas.Pigeons(2 * holes, holes));

    public IEnumerable<string> Uniform(int variables, double ratio, int size, long seed, int count) =>
        from draw in Draws(seed, count)
        select Write(
            $"random{size}-{variables}-{draw}", Formulas.RandomKSat(size, variables, (int)(variables * ratio), draw));

    public string Write(string name, Formula formula)
    {
        string path = Path.Combine(bench.Scratch, $"{name}.cnf");
        using FileStream file = File.Create(path);
        Dimacs.Write(formula, file);
        return path;
    }

    private static IEnumerable<long> Draws(long seed, int count) =>
        Enumerable.Range(0, count).Select(draw => 100 * seed + draw);
}
