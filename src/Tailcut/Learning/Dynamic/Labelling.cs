namespace Tailcut.Watching;

/// <summary>Runs by their label. One that was cut off before it could count as long has none.</summary>
internal sealed record LabelledRuns(int[] Short, int[] Long, int[] Unknown)
{
    public int[] All => [.. Short, .. Long, .. Unknown];

    public LabelledRuns Where(Predicate<int> isKept) =>
        new(Array.FindAll(Short, isKept), Array.FindAll(Long, isKept), Array.FindAll(Unknown, isKept));
}

/// <summary>Which runs a tree is to tell apart as short and long.</summary>
/// <param name="Share">
/// The quickest runs are short up to this share. The paper takes a half; where the best cutoff is far below the median,
/// less may serve better.
/// </param>
/// <param name="IsWithinInstance">Whether a run is set against its own instance's, where that has enough.</param>
internal readonly record struct Labelling(double Share, bool IsWithinInstance = false)
{
    private const int EnoughForInstance = 10;

    public static Labelling Median => new(0.5);

    /// <summary>Where fewer than this share are ever solved, all that are count as short.</summary>
    public static double LongestShort(RunDistribution runs, double share) =>
        runs.Quantile(Math.Min(share, runs.SolvedBy(runs.Longest))) ?? 0;

    /// <summary>Labels those of the runs that reach a checkpoint, by what they cost after it.</summary>
    public LabelledRuns Label(WatchedRuns all, int[] runs, int checkpoint)
    {
        (RunSegments segments, double[] costs, double share) =
            (all.SegmentsAt(new Rule(checkpoint)), all.CostsAt(checkpoint), Share);
        runs = Array.FindAll(runs, run => !double.IsNaN(costs[run]));
        double pooled = LongestShort(segments.Fit(runs), share);
        Dictionary<int, double> own = !IsWithinInstance ? [] : runs.GroupBy(run => all.InstanceOf[run])
            .Where(group => group.Count() >= EnoughForInstance)
            .ToDictionary(group => group.Key, group => LongestShort(segments.Fit([.. group]), share));

        List<int> shorts = [], longs = [], unknown = [];
        foreach (int run in runs)
        {
            double limit = own.GetValueOrDefault(all.InstanceOf[run], pooled);
            (segments.Outcome(run) switch
            {
                Outcome.Solved when segments.Cost(run) <= limit => shorts,
                Outcome.CutOff when segments.Cost(run) < limit => unknown,
                _ => longs,
            }).Add(run);
        }

        return new LabelledRuns([.. shorts], [.. longs], [.. unknown]);
    }
}
