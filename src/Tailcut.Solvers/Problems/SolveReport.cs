using System.Text.Json;

namespace Tailcut.Solvers.Problems;

/// <summary>What there is to say at the end of a search, with or without an answer.</summary>
/// <param name="ExitCode">
/// The one that the problem's own field expects. Null if there is no answer and the field has no code for that.
/// </param>
internal sealed record SolveReport(int? ExitCode = 0)
{
    public static SolveReport NoAnswer { get; } = new(ExitCode: null);

    /// <summary>Whether the answer is that there is no solution.</summary>
    public bool IsUnsatisfiable { get; init; }

    /// <summary>What was found, for the last line: "satisfiable", or with no answer "best tour 7,542".</summary>
    public string? Summary { get; init; }

    /// <summary>Where solutions can be better or worse, that of the best found: the lower the better.</summary>
    public double? Loss { get; init; }

    /// <summary>Writes the answer in the format of the problem's field.</summary>
    public Action<TextWriter>? Print { get; init; }

    /// <summary>Writes the kind's own fields of the JSON result, after <c>engine</c>.</summary>
    public Action<Utf8JsonWriter>? Fields { get; init; }
}
