using System.CommandLine;

namespace Tailcut.Cli;

/// <summary>The verbs, in the order that the help lists them.</summary>
internal static partial class Verbs
{
    public static RootCommand Root()
    {
        var root = new RootCommand("Cuts the heavy tail off a randomized search, by restarting it on a learned schedule.");
        root.Subcommands.Add(Running.RunVerb.Create());
        AddSolve(root);
        AddSample(root);
        AddAnalyze(root);
        AddLearn(root);
        AddReplay(root);
        AddGenerate(root);
        AddHistory(root);
        return root;
    }

    static partial void AddSolve(RootCommand root);

    static partial void AddSample(RootCommand root);

    static partial void AddAnalyze(RootCommand root);

    static partial void AddLearn(RootCommand root);

    static partial void AddReplay(RootCommand root);

    static partial void AddGenerate(RootCommand root);

    static partial void AddHistory(RootCommand root);
}
