using Tailcut.Solvers.Constraints.Colouring;
using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Tours;

namespace Tailcut.Solvers.Problems;

/// <summary>A kind of problem file: how to read it, which engine searches it, and how its answer is written.</summary>
/// <param name="description">As in "a DIMACS CNF formula".</param>
/// <param name="extensions">In lower case, with the dot.</param>
/// <param name="engines">The engines that may be asked for. The first one searches a tree.</param>
internal abstract class ProblemKind(string description, string[] extensions, string[] engines)
{
    public static ProblemKind Formula { get; } = new FormulaKind();

    public static ProblemKind FlatZinc { get; } = new FlatZincKind();

    public static ProblemKind Graph { get; } = new GraphKind();

    public static ProblemKind Planning { get; } = new PlanningKind();

    public static IReadOnlyList<ProblemKind> All { get; } = [Formula, FlatZinc, Graph, new TourKind(), Planning];

    public string Description => description;

    public IReadOnlyList<string> Extensions => extensions;

    public IReadOnlyList<string> Engines => engines;

    /// <summary>What to say if the time runs out before <see cref="Open"/> has found anything.</summary>
    public abstract SolveReport Unopened { get; }

    /// <summary>Goes by the extensions. One file with an unknown extension is a formula, and two are PDDL.</summary>
    public static ProblemKind Of(IReadOnlyList<ProblemFile> files) => files switch
    {
        [var file] when Named(file.Extension) == Planning => throw new InputException(
            file.Name, "Planning takes two files, as in: tailcut solve domain.pddl problem.pddl"),
        [{ Extension: ".mzn" or ".dzn" } file, ..] => throw new InputException(
            file.Name, "This is a MiniZinc file. Run it with 'minizinc --solver tailcut', or compile it to FlatZinc."),
        [var file] => Named(file.Extension) ?? Formula,
        [_, _] when files.All(file => (Named(file.Extension) ?? Planning) == Planning) => Planning,
        _ => throw new InputException(
            "Give one formula or other problem file, or a PDDL domain and problem. See 'tailcut solve --help'."),
    };

    public static ProblemKind? Named(string extension) =>
        All.FirstOrDefault(kind => kind.Extensions.Contains(extension));

    /// <summary>Reads the files, chooses the engine and prepares its search.</summary>
    public abstract Problem Open(ProblemRequest request);
}
