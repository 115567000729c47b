namespace Tailcut.Watching;

/// <summary>Which summaries are kept of a search's runs, checkpoint by checkpoint.</summary>
internal sealed class SummaryLayout
{
    public const int DefaultHorizon = 100, MaxHorizon = 1_000_000, MaxFeatures = 200;

    /// <summary>
    /// The first column. It tells a run that ended before a checkpoint from one that was not watched that far.
    /// </summary>
    public const string HorizonName = "run.horizon";

    /// <exception cref="InputException">There are too many features, or a name cannot be told from another.</exception>
    public SummaryLayout(IReadOnlyList<string> features, int horizon)
    {
        if (FaultOf(features) is { } fault)
        {
            throw new InputException(fault);
        }

        FeatureCount = features.Count;
        Checkpoints = [.. Ladder().TakeWhile(reports => reports < horizon), horizon];
        Names = [HorizonName, .. Checkpoints.SelectMany(at => SummariesAt(features, at)).Select(one => one.ToString())];
    }

    public int FeatureCount { get; }

    /// <summary>1, 2, 5, 10, 20 and so on, and then the horizon.</summary>
    public int[] Checkpoints { get; }

    /// <summary>The horizon; then, at each checkpoint, the cost and each feature's statistics.</summary>
    public string[] Names { get; }

    /// <summary>Of a single report, the last value says everything.</summary>
    public static int StatisticsAt(int checkpoint) => checkpoint == 1 ? 1 : (int)Statistic.Cost;

    /// <summary>What is wrong with these names of features, if anything.</summary>
    public static string? FaultOf(IReadOnlyList<string> features) =>
        features.Count > MaxFeatures ? $"At most {MaxFeatures} features can be watched."
        : features.FirstOrDefault(name => name is "" || name.AsSpan().ContainsAny('.', '@') || name.Any(char.IsControl))
            is { } bad ? $"'{bad}' cannot name a feature. Use a name with no '.' and no '@'."
        : features.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"Two features are named '{twice}'."
        : null;

    private static IEnumerable<int> Ladder()
    {
        for (int decade = 1; ; decade *= 10)
        {
            yield return decade;
            yield return 2 * decade;
            yield return 5 * decade;
        }
    }

    private static IEnumerable<Summary> SummariesAt(IReadOnlyList<string> features, int checkpoint) => features
        .SelectMany(feature => Enumerable.Range(0, StatisticsAt(checkpoint))
            .Select(statistic => new Summary(feature, (Statistic)statistic, checkpoint)))
        .Prepend(Summary.CostAt(checkpoint));
}
