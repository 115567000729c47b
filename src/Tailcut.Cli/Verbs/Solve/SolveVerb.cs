using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>Solves a problem with a built-in engine.</summary>
internal static class SolveVerb
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = $"One of: {string.Join("; ", ProblemKind.All.Select(Listed))}. "
            + "Each may be gz, xz, lzma or bz2; '-' is a formula on standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static Command Create()
    {
        var verb = new Command("solve", """
            Solve a formula, a constraint problem, a tour or a planning problem with a built-in engine.
            Examples: tailcut solve formula.cnf
                      tailcut solve domain.pddl problem.pddl
            """) { Files };
        verb.With([.. ProblemOptions.All, .. FormulaOptions.All, .. FlatZincOptions.OfSolve, .. SharedOptions.OfCall])
            .With(SolveCall.Watch).With(ClusterOptions.All).SetAction(Run);
        return verb;
    }

    private static string Listed(ProblemKind kind) => $"{kind.Description} ({kind.Extensions[0]})";

    private static int Run(ParseResult given)
    {
        string[] files = given.GetValue(Files) is { Length: > 0 } named ? named
            : StandardStreams.HasInput ? ["-"] : [];
        bool isFlatZinc = ProblemKind.Of([.. files.Select(ProblemOptions.FileAt)]) == ProblemKind.FlatZinc;
        return Call.Run(given, call => Solve(call, files), isFlatZinc ? FlatZincOptions.WithImplied(given) : given);
    }

    private static int Solve(Call call, string[] files)
    {
        ParseResult arguments = call.Arguments;
        if (FormulaOptions.WantsProof(arguments) && ClusterOptions.IsAsked(arguments))
        {
            throw new InputException("A proof file is written on one machine. Leave out --proof, or --on slurm.");
        }

        call.OpenOutputs(files);
        ProblemRequest request = FormulaOptions.AddTo(ProblemOptions.Read(arguments, files, Purpose.Solve), arguments);
        request = FlatZincOptions.AddTo(request, arguments, mayPrint: !call.JsonTakesOutput);
        if (request.MaxSolutions is not null && request.Kind == ProblemKind.Formula
            && ClusterOptions.IsAsked(arguments))
        {
            throw new InputException("A formula's models are listed on one machine. Leave out --on slurm.");
        }

        return new SolveCall(call, files).Solve(request with { Jobs = call.Jobs, Policy = call.GivenPolicy });
    }
}
