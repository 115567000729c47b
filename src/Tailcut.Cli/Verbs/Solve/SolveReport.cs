using System.Text.Json;

namespace Tailcut.Cli;

/// <summary>What <c>solve</c> says at its end, with or without an answer.</summary>
/// <param name="ExitCode">As the problem's own field expects it.</param>
internal sealed record SolveReport(int ExitCode)
{
    /// <summary>Whether the answer is that there is no solution.</summary>
    public bool IsUnsatisfiable { get; init; }

    /// <summary>What was found, for the last line: "satisfiable", or with no answer "best tour 7,542".</summary>
    public string? Summary { get; init; }

    /// <summary>Where solutions can be better or worse, that of the best found: the lower the better.</summary>
    public double? Loss { get; init; }

    /// <summary>Writes to standard output, unless the JSON result takes that.</summary>
    public Action<TextWriter>? Print { get; init; }

    /// <summary>Writes the kind's own fields of the JSON result, after <c>engine</c>.</summary>
    public Action<Utf8JsonWriter>? Fields { get; init; }
}
