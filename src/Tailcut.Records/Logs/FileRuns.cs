using System.Globalization;

namespace Tailcut.Records;

/// <summary>
/// The runs of one file on their way into a log. When the file ends, it settles what no single row can tell: the
/// decimal mark, the cost of a bare TIMEOUT, and whether timeouts hide among the solved runs.
/// </summary>
internal sealed class FileRuns(string file, RunLogBuilder builder)
{
    // A run that is stopped at a limit is recorded a little above or below it.
    private const double NearLimit = 0.99;

    private readonly EntryList _entries = builder.Entries;
    private readonly int _first = builder.Entries.Count;

    public string File => file;

    public RunLogBuilder Builder => builder;

    public LogOptions Options => builder.Options;

    public DecimalMarks Marks { get; } = new(file, builder.Options.DecimalMark);

    /// <summary>Whether Tailcut wrote the file, so that its statuses need no second look.</summary>
    public bool IsOwn { get; set; }

    /// <summary>What kind of file it is, in words; null for a plain table or list.</summary>
    public string? Format { get; set; }

    /// <summary>Which part of the file was taken for what, in words.</summary>
    public string Sources { get; set; } = "";

    /// <summary>Where the instances' names came from, if not from a column of the file.</summary>
    public string? InstanceSource { get; set; }

    public bool MayHaveRowNames { get; set; }

    public OtherColumns? Others { get; set; }

    /// <summary>What a run with no answer was charged, as a multiple of the limit: 10 in a PAR10 column.</summary>
    public double Penalty { get; set; } = 1;

    public void Add(in Entry entry)
    {
        if (_entries.Count == RunLogBuilder.MaxRuns)
        {
            throw new InputException(file, $"more than {RunLogBuilder.MaxRuns:N0} runs. Analyze a part of them.");
        }

        _entries.Add(entry);
    }

    public void Warn(string message) => builder.Warn(file, message);

    public void Finish()
    {
        if (_entries.Count == _first)
        {
            throw new InputException(file, Options.Unit is null
                ? "no runs in this file. It needs a row with a time or cost for each run."
                : $"no runs counted in {builder.Unit} in this file.");
        }

        (double longest, double longestSolved) = SettleNumbers();
        double cutoff = Options.Cutoff?.In(builder.Unit ?? CostUnit.Seconds) ?? double.PositiveInfinity;
        int guessed = 0, gaveUp = 0;
        for (int index = _first; index < _entries.Count; index++)
        {
            ref Entry entry = ref _entries[index];
            entry.Limit = Math.Min(entry.Limit, cutoff);
            if (double.IsNaN(entry.Cost))
            {
                guessed += double.IsFinite(entry.Limit) ? 0 : 1;
                entry.Cost = double.IsFinite(entry.Limit) ? entry.Limit
                    : longest >= 0 ? longest
                    : throw new InputException(file, "no run has a time, and the file does not say when they were "
                        + "stopped. Give the limit with --cutoff.");
            }

            bool wasOpen = entry.Status == Status.Unsolved;
            SettleStatus(ref entry, cutoff, longestSolved);
            gaveUp += wasOpen && entry.Status == Status.Failed ? 1 : 0;
        }

        if (guessed > 0)
        {
            Warn($"{Runs(guessed)} with no answer and no time: taken to have lasted as long as the longest, "
                + $"{Number(longest)}. Give the real limit with --cutoff.");
        }

        if (gaveUp > 0)
        {
            Warn($"{Runs(gaveUp)} ended unsolved before the longest solved one: taken as failed. If they were stopped, "
                + "give them the status 'timeout'.");
        }

        if (!IsOwn && Options.Cutoff is null && builder.Unit != RunLog.Uncounted)
        {
            WarnOfHiddenTimeouts(longest);
        }

        Others?.Check(this);
        if (!IsOwn)
        {
            builder.Readings.Add(Reading());
        }
    }

    public static string Runs(int count) => Words.Count(count, "run");

    private static string Number(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>
    /// Another program's arithmetic leaves noise in the last digits, as in 0.30000000000000004, and that must not
    /// decide which of two equal costs comes first.
    /// </summary>
    private static double WithoutNoise(double value)
    {
        const int Digits = 12;
        if (value is not (> 1e-9 and < 1e11))
        {
            return value;
        }

        double scale = Math.Pow(10, Digits - 1 - Math.Floor(Math.Log10(value)));
        return Math.Round(value * scale) / scale;
    }

    private static void SettleStatus(ref Entry entry, double cutoff, double longestSolved)
    {
        entry.Status = entry.Status switch
        {
            Status.Unstated => entry.Cost >= entry.Limit ? Status.CutOff : Status.Solved,
            Status.Unsolved when double.IsFinite(entry.Limit) =>
                entry.Cost >= NearLimit * entry.Limit ? Status.CutOff : Status.Failed,
            Status.Unsolved => entry.Cost >= NearLimit * longestSolved ? Status.CutOff : Status.Failed,
            _ => entry.Cost >= cutoff ? Status.CutOff : entry.Status,
        };
        entry.Cost = Math.Min(entry.Cost, cutoff);
    }

    /// <summary>How the file was read, in one line.</summary>
    private string Reading()
    {
        IEnumerable<int> own = Enumerable.Range(_first, _entries.Count - _first);
        string Count(Status status) => Words.Number(own.Count(index => _entries[index].Status == status));
        int instances = own.Select(index => _entries[index].Group).Distinct().DistinctBy(builder.InstanceOf).Count();
        return $"read {file}{(Format is null ? "" : $", {Format},")} as {Runs(own.Count())} in {builder.Unit} on "
            + $"{Words.Count(instances, "instance")} ({Count(Status.Solved)} solved, {Count(Status.CutOff)} cut off, "
            + $"{Count(Status.Failed)} failed){(Sources == "" ? "" : $": {Sources}")}";
    }

    /// <summary>Applies the decimal mark and takes off penalties. The costs returned are −1 if there is none.</summary>
    private (double Longest, double LongestSolved) SettleNumbers()
    {
        Mark thousands = Marks.Thousands();
        double longest = -1, longestSolved = -1;
        for (int index = _first; index < _entries.Count; index++)
        {
            ref Entry entry = ref _entries[index];
            entry.Cost = entry.CostMark == thousands ? DecimalMarks.AsThousands(entry.Cost) : entry.Cost;
            entry.Limit = entry.LimitMark == thousands ? DecimalMarks.AsThousands(entry.Limit) : entry.Limit;
            (entry.Cost, entry.Limit) =
                IsOwn ? (entry.Cost, entry.Limit) : (WithoutNoise(entry.Cost), WithoutNoise(entry.Limit));
            longest = entry.Cost > longest ? entry.Cost : longest;
            longestSolved = entry.Status <= Status.Solved && entry.Cost > longestSolved ? entry.Cost : longestSolved;
        }

        if (Penalty == 1 || longest < NearLimit * Penalty * longestSolved)
        {
            return (longest, longestSolved);
        }

        for (int index = _first; index < _entries.Count; index++)
        {
            ref Entry entry = ref _entries[index];
            entry.Cost /= entry.Status > Status.Solved && entry.Cost == longest ? Penalty : 1;
        }

        return (Math.Max(longest / Penalty, longestSolved), longestSolved);
    }

    /// <summary>Looks at the file as a whole, and at each instance, which may have had a limit of its own.</summary>
    private void WarnOfHiddenTimeouts(double longest)
    {
        double[] longestOf = new double[builder.GroupCount];
        for (int index = _first; index < _entries.Count; index++)
        {
            longestOf[_entries[index].Group] = Math.Max(longestOf[_entries[index].Group], _entries[index].Cost);
        }

        var whole = new TimeoutDetector(longest);
        TimeoutDetector[] groups = Array.ConvertAll(longestOf, cost => new TimeoutDetector(cost));
        for (int index = _first; index < _entries.Count; index++)
        {
            whole.Add(_entries[index]);
            groups[_entries[index].Group].Add(_entries[index]);
        }

        // Among many instances, a few runs fall together by chance.
        int group = whole.IsSuspect(isWholeFile: true) ? -1
            : Array.FindIndex(
                groups, runs => runs.IsSuspect(isWholeFile: false) && (groups.Length == 1 || runs.AtTop >= 5));
        if (group >= 0 || whole.IsSuspect(isWholeFile: true))
        {
            TimeoutDetector found = group < 0 ? whole : groups[group];
            string where = found.Runs < whole.Runs ? $" on '{Excerpt.Of(builder.InstanceOf(group))}'" : "";
            string limit = Number(found.Limit);
            string remedy = found.Limit < 0.9 * longest
                ? "give the limits in a column 'limit'"
                : $"add --cutoff {limit}";
            Warn($"{found.AtTop} of {found.Runs} runs{where} are piled at the top value, {limit}, "
                + $"and were read as solved. If a timeout stopped them, {remedy}.");
        }
    }
}
