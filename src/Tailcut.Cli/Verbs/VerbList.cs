using System.CommandLine.Help;

namespace Tailcut.Cli;

/// <summary>The verbs, in the order that the help lists them.</summary>
internal static class VerbList
{
    private static readonly (string Name, Func<Command> Create)[] All =
    [
        ("run", RunVerb.Create),
        ("retry", RetryVerb.Create),
        ("smt", SmtVerb.Create),
        ("shuffle", ShuffleVerb.Create),
        ("solve", SolveVerb.Create),
        ("sample", SampleVerb.Create),
        ("stability", StabilityVerb.Create),
        ("analyze", AnalyzeVerb.Create),
        ("learn", LearnVerb.Create),
        ("replay", ReplayVerb.Create),
        ("estimate", EstimateVerb.Create),
        ("generate", GenerateVerb.Create),
        ("history", HistoryVerb.Create),
        ("slurm", SlurmVerb.Create),
        ("minizinc", MiniZincVerb.Create),
        ("completion", CompletionVerb.Create),
    ];

    public static Command Root() => Root(All);

    /// <summary>The root with only the verb that this word names, which starts sooner; else with them all.</summary>
    public static Command For(string firstWord) =>
        Root(Array.FindAll(All, verb => verb.Name == firstWord) is [_] named ? named : All);

    // A RootCommand would take its name from the assembly, and add the library's [suggest].
    private static Command Root((string Name, Func<Command> Create)[] verbs)
    {
        var root = new Command(
            "tailcut", "Cuts the heavy tail off a randomized search, by restarting it on a learned schedule.")
        {
            new HelpOption("--help", "-h"),
            new VersionOption(),
        };
        Array.ForEach(verbs, verb => root.Subcommands.Add(verb.Create()));
        return root;
    }
}
