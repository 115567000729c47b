using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>Reads the problems that the built-in engines solve.</summary>
internal static class ProblemFiles
{
    public static Formula ReadFormula(string path)
    {
        using Stream file = InputFile.Open(path);
        return Dimacs.Read(file, InputFile.NameOf(path), Messages.Warn);
    }

    public static PlanningProblem ReadPlanning(string domain, string problem)
    {
        using Stream domainFile = InputFile.Open(domain), problemFile = InputFile.Open(problem);
        return Pddl.Read(
            domainFile, InputFile.NameOf(domain), problemFile, InputFile.NameOf(problem), Messages.Warn);
    }
}
