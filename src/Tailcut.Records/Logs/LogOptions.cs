namespace Tailcut.Records;

/// <summary>What a log does not tell by itself. A column is given by its name, or by its number from 1.</summary>
public sealed record LogOptions
{
    /// <summary>The column of run times or other costs.</summary>
    public string? CostColumn { get; init; }

    /// <summary>The column that says how each run ended.</summary>
    public string? StatusColumn { get; init; }

    /// <summary>
    /// The column that names the instance, several with commas between, or <c>none</c> to take all rows as runs on one.
    /// </summary>
    public string? InstanceColumn { get; init; }

    /// <summary>The column that names the solver, or <c>none</c>.</summary>
    public string? SolverColumn { get; init; }

    /// <summary>The column of scores, or <c>none</c>. Only a run log's is read without being named.</summary>
    public string? ScoreColumn { get; init; }

    /// <summary>Whether higher scores are better. By default, the column <c>goal</c> must say.</summary>
    public bool? IsMaximized { get; init; }

    /// <summary>The limit under which the runs were made. A run that reached it was cut off.</summary>
    public Cost? Cutoff { get; init; }

    /// <summary>The statuses or exit codes that mean solved, in place of the usual ones.</summary>
    public IReadOnlyList<string> SolvedStatuses { get; init; } = [];

    /// <summary>
    /// What bare numbers count, such as <c>ms</c> or <c>conflicts</c>. Of rows with a unit, only these are read.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>The decimal mark, a point or a comma, where the numbers leave it open.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The name of a workbook's sheet; by default the first that holds runs.</summary>
    public string? Sheet { get; init; }
}
