using System.CommandLine;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>Solves a problem with a built-in engine.</summary>
internal static class SolveVerb
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = $"One of: {string.Join("; ", ProblemKinds.All.Select(Listed))}. "
            + "Each may be gz, xz or bz2; '-' is a formula on standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static Command Create()
    {
        var verb = new Command("solve", """
            Solve a formula, a constraint problem, a tour or a planning problem with a built-in engine.
            Examples: tailcut solve formula.cnf
                      tailcut solve domain.pddl problem.pddl
            """) { Files };
        verb.With([.. ProblemKinds.Options, .. ProblemKinds.SolveOptions, .. SharedOptions.OfCall])
            .With(SolveCall.Watch).With(ClusterOptions.All).SetAction(Run);
        return verb;
    }

    private static string Listed(ProblemKind kind) => $"{kind.Description} ({kind.Extensions[0]})";

    private static int Run(ParseResult given)
    {
        string[] files = given.GetValue(Files) is { Length: > 0 } named ? named
            : StandardStreams.HasInput ? ["-"] : [];
        ParseResult arguments = WithImplied(given, [.. ProblemKinds.Of(files).Implied(given)]);
        using var call = new Call(arguments, files);
        using Submitter? submitter = ClusterSolve.Submit(call, arguments);
        return new SolveCall(call, submitter).Solve(new ProblemRequest(arguments, files, Purpose.Solve)
        {
            Jobs = call.Jobs,
            Policy = call.GivenPolicy,
            MayPrint = !call.JsonTakesOutput,
        });
    }

    private static ParseResult WithImplied(ParseResult given, string[] implied)
    {
        if (implied.Length == 0)
        {
            return given;
        }

        string[] words = [.. given.Tokens.Select(token => token.Value)];
        ParseResult parsed = given.RootCommandResult.Command.Parse(
            [words[0], .. implied, .. words[1..]], given.Configuration);
        return parsed.Errors is [var error, ..] ? throw new InputException(error.Message) : parsed;
    }
}
