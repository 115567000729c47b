using System.CommandLine;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>What a problem is opened for.</summary>
internal enum Purpose
{
    Solve,

    /// <summary>Runs must be independent of each other, and nothing is printed.</summary>
    Sample,

    /// <summary>The engine must search a tree, and nothing is printed.</summary>
    Estimate,
}

/// <summary>The files of one problem, and how the user wants it searched.</summary>
internal sealed record ProblemRequest(ParseResult Arguments, IReadOnlyList<string> Files, Purpose Purpose)
{
    public int Jobs { get; init; } = 1;

    /// <summary>The one given with <c>--policy</c>.</summary>
    public Policy? Policy { get; init; }

    /// <summary>Whether standard output is free for answers, which it is not when the JSON result takes it.</summary>
    public bool MayPrint { get; init; }

    /// <summary>Takes an answer that is found on the way, in case the time runs out before the search begins.</summary>
    public Action<SolveReport>? Meanwhile { get; init; }

    /// <summary>The file that holds the problem itself, which is the last.</summary>
    public string Path => Files[^1];

    /// <summary>The engine that the user named, if any: one of the kind's, in lower case.</summary>
    public string? Engine => Arguments.GetValue(ProblemKinds.Engine) is not "auto" and var name ? name : null;

    /// <summary>What <see cref="NoiseOptions"/> were given.</summary>
    public LookaheadOptions Noise { get; } = NoiseOptions.Read(Arguments);

    public bool HasNoise => Noise != new LookaheadOptions();
}
