namespace Tailcut.Cli;

/// <summary>A <see cref="LogSource"/> as the recording that <c>learn</c> and <c>replay</c> work on.</summary>
internal static class RecordingSource
{
    private static readonly Option<string?> Solvers = Flag.Text("--solver", "A,B",
        "Only the runs of these solvers, in this order.");

    private static readonly Option<Cost?> ObservedAt = Flag.Amount("--observed-at", "T",
        "What a run had cost when its features were taken, for a log that does not tell. Default: 0.", mayBeZero: true);

    public static Option[] Options => [Solvers, ObservedAt, .. LogSource.Options];

    /// <summary>The runs, and how other tools' logs among them were read.</summary>
    public static (Recording Recording, IReadOnlyList<string> Readings) Load(ParseResult arguments)
    {
        (Recording recording, IReadOnlyList<string> readings, ScoreAnalysis? scores) = LoadScored(arguments);
        WarnOfScores(scores, "");
        return (recording, readings);
    }

    /// <summary>The same, with the runs' scores, unless they have none or a target has used them.</summary>
    public static (Recording, IReadOnlyList<string>, ScoreAnalysis?) LoadScored(ParseResult arguments)
    {
        (Recording, IReadOnlyList<string>, ScoreAnalysis?) loaded = Read(arguments);
        Analysis.FreeIfLarge();
        return loaded;
    }

    /// <summary>For a verb that goes by the runs' lengths alone.</summary>
    public static void WarnOfScores(ScoreAnalysis? scores, string otherRemedy)
    {
        if (scores is { HadTarget: false })
        {
            Messages.Warn("These runs have scores, but any answer counts here, however poor. "
                + $"Say what is good enough with --target N{otherRemedy}.");
        }
    }

    /// <summary>The one treatment of runs with no answer, which <c>learn</c> and <c>replay</c> both state.</summary>
    public static string Treatment(Recording recording, double? bound) =>
        "A run that outlasts the recorded ones is taken never to end."
        + (bound is { } most
            ? $" A call that is unsolved at the bound, {Words.Cost(most, recording.Unit)}, is charged that bound."
            : "")
        + (recording.Instances.Count - recording.Solvable.Length is > 0 and var unsolved
            ? $" The figures leave out {Words.Count(unsolved, "instance")} that no run solved."
            : "");

    /// <summary>Apart, so that nothing holds the log afterwards.</summary>
    private static (Recording, IReadOnlyList<string>, ScoreAnalysis?) Read(ParseResult arguments)
    {
        RunLog log = LogSource.Load(arguments);
        Analysis.FreeIfLarge();
        var recording = new Recording(log.Unit) { ObservedAt = arguments.GetValue(ObservedAt)?.In(log.Unit) ?? 0 };
        RunGroup[] groups = [.. Wanted(log, arguments.GetValue(Solvers))];
        foreach (RunGroup group in LogSource.Judged(groups, arguments))
        {
            recording.Take(group.Instance, group.AsArray(), group.Solver);
        }

        bool hasTarget = LogSource.TargetOf(arguments) is not null;
        return (recording, log.Readings, hasTarget ? null : ScoreAnalysis.Of(groups, log.Unit));
    }

    private static IEnumerable<RunGroup> Wanted(RunLog log, string? names)
    {
        if (names is null)
        {
            return log.Groups;
        }

        ILookup<string?, RunGroup> bySolver = log.Groups.ToLookup(group => group.Solver);
        string[] wanted = bySolver.Contains(names)
            ? [names]
            : [.. names.Split(',', StringSplitOptions.TrimEntries).Distinct()];
        return wanted.FirstOrDefault(name => !bySolver.Contains(name)) is { } unknown
            ? throw new InputException($"--solver: the runs have no solver '{unknown}'. They have: "
                + $"{string.Join(", ", bySolver.Take(30).Select(own => own.Key ?? "one with no name"))}.")
            : wanted.SelectMany(name => bySolver[name]);
    }
}
