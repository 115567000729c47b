namespace Tailcut.Cli;

/// <summary>A finding and what it rests on, for the terminal or the page.</summary>
/// <param name="Finding">What comes first.</param>
/// <param name="Tables">Its figures.</param>
/// <param name="Charts">The terminal draws only the first.</param>
internal sealed record ReportPart(VerdictText Finding, TextTable[] Tables, Chart[] Charts)
{
    /// <summary>For each row of the first table, a name and a part of its own, which only the page shows.</summary>
    public IEnumerable<(string Name, ReportPart Part)> Details { get; init; } = [];
}
