using System.CommandLine;
using Tailcut.Cli.Calls;

namespace Tailcut.Cli.Solving;

/// <summary>Solves a formula or a planning problem with a built-in engine.</summary>
internal static class SolveVerb
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description =
                "A DIMACS CNF formula, or a PDDL domain and problem. Each may be gz, xz or bz2; '-' is standard input.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var verb = new Command("solve", "Solve a formula or a planning problem with a built-in engine.\n"
            + "Examples: tailcut solve formula.cnf\n          tailcut solve domain.pddl problem.pddl") { files };
        var flags = new FormulaOptions();
        flags.AddTo(verb, withProofs: true);
        verb.With([Portfolio.Solver, .. SharedOptions.OfCall]);
        verb.SetAction(arguments =>
        {
            if (arguments.GetValue(SharedOptions.Json) is { } json && File.Exists(json)
                && arguments.GetValue(files)?.Any(file => File.Exists(file) && IsSame(file, json)) == true)
            {
                throw new InputException(json, "The result would overwrite the problem. Give --json another name.");
            }

            using var call = new Call(arguments);
            return arguments.GetValue(files) switch
            {
                [var formula] => new FormulaCall(call, arguments, flags).Solve(formula),
                null or [] when Console.IsInputRedirected => new FormulaCall(call, arguments, flags).Solve("-"),
                [var first, var second] when !IsFormula(first) && !IsFormula(second) =>
                    new PlanningCall(call, arguments, flags).Solve(first, second),
                _ => throw new InputException(
                    "Give one formula, or a PDDL domain and problem. See 'tailcut solve --help'."),
            };
        });
        return verb;

        static bool IsSame(string path, string other) => Path.GetFullPath(path) == Path.GetFullPath(other);
        static bool IsFormula(string path) => Files.InputFile.ExtensionOf(path) is ".cnf" or ".dimacs";
    }
}
