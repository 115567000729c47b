namespace Tailcut.Cli;

/// <summary>The recorded runs that a verb works on: the logs that it is given, or a family of the history.</summary>
internal static class LogSource
{
    /// <summary>Many files are mostly read alike.</summary>
    public const int MostReadings = 3;

    public static readonly Argument<string[]> Logs = new("LOG")
    {
        Description = "A run log, a CSV, TSV or .xlsx table, a list of numbers, or a log of time, hyperfine, GNU "
            + "parallel, BenchExec, ASlib or sacct. '-' is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<Cost?> Overhead = Flag.Amount("--overhead", "T",
        "What starting a run costs beyond its recorded cost. Default: 0.", mayBeZero: true);

    private static readonly Option<string?> Family = Flag.Text("--family", "NAME",
        "With no log, read this family from the history.");

    private static readonly Option<string?> CostColumn = Flag.Text("--cost-column", "C",
        "The column of run times or costs, by name or number.");

    private static readonly Option<string?> StatusColumn = Flag.Text("--status-column", "C",
        "The column that says how each run ended, or none.");

    private static readonly Option<string?> InstanceColumn = Flag.Text("--instance-column", "C",
        "The column that names the instance, several such as file,size, or none.");

    private static readonly Option<string?> SolverColumn = Flag.Text("--solver-column", "C",
        "The column that names the solver, or none.");

    private static readonly Option<string?> ScoreColumn = Flag.Text("--score-column", "C",
        "The column of scores, or none to leave a run log's scores aside.");

    private static readonly Option<ScoreGoal?> Goal = Flag.Choice<ScoreGoal?>("--goal", "min|max",
        "Whether lower or higher scores are better, where the log does not say.",
        ("min", ScoreGoal.Minimize()), ("max", ScoreGoal.Maximize()));

    private static readonly Option<Score?> Target = Flag.Parsed<Score?>("--target", "N",
        "Count a run as solved once its score reaches this.",
        text => Score.Parse(text) ?? throw new FormatException($"'{text}' is not a number. Write it like 93.5."));

    private static readonly Option<Cost?> Cutoff = Flag.Amount("--cutoff", "T",
        "The limit that the runs had: one that reached it was cut off.");

    private static readonly Option<string?> SolvedStatus = Flag.Text("--solved-status", "A,B",
        "The statuses or exit codes that mean solved.");

    private static readonly Option<string?> Unit = Flag.Text("--unit", "U",
        "What bare numbers count, such as ms or conflicts. Default: seconds.");

    private static readonly Option<string?> Sheet = Flag.Text("--sheet", "NAME",
        "The workbook's sheet. Default: the first that holds runs.");

    private static readonly Option<char?> DecimalMark = Flag.Choice<char?>("--decimal", "point|comma",
        "The decimal mark, where the numbers leave it open.", ("point", '.'), ("comma", ','));

    /// <summary>The options that say which runs, and how to read them.</summary>
    public static Option[] Options =>
        [Overhead, Family, SharedOptions.History, Cutoff, ScoreColumn, Goal, Target, .. Formats];

    /// <summary>Those that say how to read a table.</summary>
    public static Option[] Formats =>
        [CostColumn, StatusColumn, InstanceColumn, SolverColumn, SolvedStatus, Unit, DecimalMark, Sheet];

    public static double? OverheadOf(ParseResult arguments, CostUnit unit) => arguments.GetValue(Overhead)?.In(unit);

    public static Score? TargetOf(ParseResult arguments) => arguments.GetValue(Target);

    /// <summary>The runs as they would have been with <c>--target</c>, if that is given.</summary>
    public static IReadOnlyList<RunGroup> Judged(IReadOnlyList<RunGroup> groups, ParseResult arguments) =>
        TargetOf(arguments) is not { } target ? groups
        : groups.Any(group => group.HasScores) ? [.. groups.Select(group => group.Reaching(target))]
        : throw new InputException("--target: these runs have no scores. Record them with --minimize or --maximize, "
            + "or name a table's scores with --score-column.");

    public static string[] Paths(ParseResult arguments) => arguments.GetValue(Logs) ?? [];

    /// <summary>The logs and these options as the user gave them, for a command that reads the same runs.</summary>
    public static string[] WordsOf(ParseResult arguments) => [.. Paths(arguments), .. arguments.WordsOf(Options)];

    public static string[] HistoryWordsOf(ParseResult arguments) =>
        [.. arguments.WordsOf(Family, SharedOptions.History)];

    /// <summary>Says how other tools' logs were read. It comes after the report, where it will be seen.</summary>
    public static void Explain(IReadOnlyList<string> readings)
    {
        foreach (string reading in readings.Take(MostReadings))
        {
            Messages.Note(PlainText.Safe(reading));
        }
    }

    /// <summary>What to call the runs: their files' names, or their family's.</summary>
    public static string NameOf(ParseResult arguments) => Paths(arguments) is { Length: > 0 } paths
        ? string.Join(", ", paths.Take(3).Select(path => Path.GetFileName(InputFile.NameOf(path))))
            + (paths.Length > 3 ? ", …" : "")
        : arguments.GetValue(Family) ?? "";

    /// <summary>Reads the runs, of which there is at least one, and shows the reader's warnings.</summary>
    public static RunLog Load(ParseResult arguments) => Load(arguments, Paths(arguments), arguments.GetValue(Cutoff));

    /// <summary>The same, for a verb that has its own words for the logs and their cutoff.</summary>
    public static RunLog Load(ParseResult arguments, string[] paths, Cost? cutoff)
    {
        RunLog log = paths.Length > 0 ? ReadFiles(paths, arguments, cutoff) : ReadHistory(arguments);
        foreach (string warning in log.Warnings)
        {
            Messages.Warn(warning);
        }

        return log;
    }

    private static RunLog ReadHistory(ParseResult arguments)
    {
        string family = arguments.GetValue(Family) ?? throw new InputException(
            "Name a log, or a family of the history with --family. 'tailcut history' lists the families.");
        return HistoryFile.Use(arguments, store =>
        {
            FamilySummary found = FamilyLookup.Find(store, family, arguments.GetValue(Unit), Messages.Warn);
            bool areLeftAside = arguments.GetValue(ScoreColumn) == "none";
            bool? goal = arguments.GetValue(Goal)?.IsMaximized;
            RunScore? AsAsked(RunScore? scored) =>
                scored is null || areLeftAside ? null : scored with { IsMaximized = goal ?? scored.IsMaximized };
            IEnumerable<PastRun> runs = store!.Runs(found.Name, found.Unit)
                .Select(past => past with { Run = past.Run with { Scored = AsAsked(past.Run.Scored) } });
            return RunLog.Of(runs, found.Unit);
        });
    }

    private static RunLog ReadFiles(string[] paths, ParseResult arguments, Cost? cutoff)
    {
        var builder = new RunLogBuilder(new LogOptions
        {
            CostColumn = arguments.GetValue(CostColumn),
            StatusColumn = arguments.GetValue(StatusColumn),
            InstanceColumn = arguments.GetValue(InstanceColumn),
            SolverColumn = arguments.GetValue(SolverColumn),
            ScoreColumn = arguments.GetValue(ScoreColumn),
            IsMaximized = arguments.GetValue(Goal)?.IsMaximized,
            Cutoff = cutoff,
            SolvedStatuses = arguments.GetValue(SolvedStatus)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Unit = arguments.GetValue(Unit),
            DecimalMark = arguments.GetValue(DecimalMark),
            Sheet = arguments.GetValue(Sheet),
        });
        foreach (string path in paths)
        {
            // Of several files that name no instance, each is its own, since pooling different ones would mislead.
            bool isOneOfSeveral = paths.Length > 1 && builder.Options.InstanceColumn != "none";
            builder.UnnamedInstance = isOneOfSeveral ? InputFile.NameOf(path) : RunLog.DefaultInstance;
            using Stream file = InputFile.Open(path);
            LogFile.Read(file, InputFile.NameOf(path), builder);
        }

        return builder.Build();
    }
}
