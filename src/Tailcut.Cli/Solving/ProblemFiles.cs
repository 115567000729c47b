using Tailcut.Cli.Files;
using Tailcut.Cli.Terminal;
using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli.Solving;

/// <summary>Reads the problems that the built-in engines solve.</summary>
internal static class ProblemFiles
{
    public static Formula ReadFormula(string path)
    {
        string name = InputFile.NameOf(path);
        using Stream file = InputFile.Open(path);
        return InputFile.ExtensionOf(path) switch
        {
            ".pddl" => throw new InputException(
                name, "Planning takes two files, as in: tailcut solve domain.pddl problem.pddl"),
            ".fzn" or ".mzn" or ".col" or ".tsp" => throw new InputException(
                name,
                "No built-in engine reads this kind of file; they take DIMACS CNF and PDDL. "
                + "'tailcut run' restarts any other solver."),
            _ => Dimacs.Read(file, name, Messages.Warn),
        };
    }

    public static PlanningProblem ReadPlanning(string domain, string problem)
    {
        using Stream domainFile = InputFile.Open(domain), problemFile = InputFile.Open(problem);
        return PlanningProblem.Read(
            domainFile, InputFile.NameOf(domain), problemFile, InputFile.NameOf(problem), Messages.Warn);
    }
}
