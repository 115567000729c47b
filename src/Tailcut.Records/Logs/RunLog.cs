namespace Tailcut.Records;

/// <summary>Recorded runs in one unit, by instance and solver.</summary>
public sealed class RunLog
{
    /// <summary>The instance of runs whose log names none.</summary>
    public const string DefaultInstance = "default";

    /// <summary>The unit of a table that has scores but no costs. Each of its runs costs 1.</summary>
    internal static readonly CostUnit Uncounted = new("runs");

    internal RunLog(CostUnit unit, IReadOnlyList<RunGroup> groups, IReadOnlyList<string> featureNames,
        IReadOnlyList<string> warnings)
    {
        Unit = unit;
        Groups = groups;
        FeatureNames = featureNames;
        Warnings = warnings;
    }

    /// <summary>What every cost counts.</summary>
    public CostUnit Unit { get; }

    /// <summary>One for each instance and solver that has a run, in the order in which they first appear.</summary>
    public IReadOnlyList<RunGroup> Groups { get; }

    /// <summary>The <c>feature.*</c> columns, without that prefix. Each run has its values in its features.</summary>
    public IReadOnlyList<string> FeatureNames { get; }

    /// <summary>What the reader assumed or left out. Show these to whoever gave the file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>For each file that Tailcut did not write, one line on how it was read.</summary>
    internal IReadOnlyList<string> Readings { get; init; } = [];

    /// <summary>
    /// Reads a run log, a table or list of costs, an Excel workbook, or the log of hyperfine, GNU parallel, ASlib or
    /// Slurm's <c>sacct</c>. The content decides which.
    /// </summary>
    /// <param name="stream">The file's bytes; it is left open.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="options">What the file itself does not tell.</param>
    /// <exception cref="InputException">The file is malformed or ambiguous, or holds no runs.</exception>
    public static RunLog Read(Stream stream, string name, LogOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var builder = new RunLogBuilder(options ?? new LogOptions());
        LogFile.Read(stream, name, builder);
        return builder.Build();
    }

    /// <summary>Arranges runs from a history, which must all have this unit.</summary>
    /// <exception cref="ArgumentException">One has another.</exception>
    public static RunLog Of(IEnumerable<PastRun> runs, CostUnit unit)
    {
        ArgumentNullException.ThrowIfNull(runs);
        var builder = new RunLogBuilder(new LogOptions());
        builder.Add(runs, unit);
        return builder.Build();
    }
}
