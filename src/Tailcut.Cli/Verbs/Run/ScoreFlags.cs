namespace Tailcut.Cli;

/// <summary>The options that give a command's attempts a score, in <c>run</c> and <c>sample</c>.</summary>
internal static class ScoreFlags
{
    private static readonly Option<OutputPattern?> Minimize = CommandFlags.Pattern("--minimize",
        "Where an attempt prints its score, of which the lowest is the best.");

    private static readonly Option<OutputPattern?> Maximize =
        CommandFlags.Pattern("--maximize", "The same, where the highest is the best.");

    private static readonly Option<Score?> Target = Flag.Parsed<Score?>("--target", "N",
        "With a score: the one that is good enough. An attempt that ends short of it has failed.",
        text => Score.Parse(text) ?? throw new FormatException($"'{text}' is not a number. Write it like 93.5."));

    private static readonly Option<bool> Anytime = Flag.Switch("--anytime",
        "With a score: the program improves as it runs, so a running attempt's score counts, and a cut one's too.");

    private static readonly Option<ScoreChoice?> Choice = Flag.Choice<ScoreChoice?>("--score", "last|first|worst|best",
        "Which of several matches is the score. Default: last.", ("last", ScoreChoice.Last),
        ("first", ScoreChoice.First), ("worst", ScoreChoice.Worst), ("best", ScoreChoice.Best));

    private static readonly Option<Patience?> Stuck = Flag.Parsed<Patience?>("--stuck", "T|Nx",
        "With a score: cut an attempt that has not improved for this long, or in N reports if written like 50x.",
        text => text is [.. var count, 'x' or 'X'] ? new Patience(Reports: Flag.ParseNumber(count, 1, long.MaxValue))
            : Cost.Parse(text) is { Value: > 0 } time ? new Patience(time.Value)
            : throw new FormatException("It must be above 0."));

    public static Option[] All => [Minimize, Maximize, Target, Anytime, Choice, Stuck];

    /// <summary>Those under which a clock can decide which attempt wins.</summary>
    public static Option[] Timed => [Anytime, Stuck];

    /// <summary>Null if attempts have no score.</summary>
    public static ScoreRule? Read(ParseResult arguments)
    {
        (OutputPattern? pattern, ScoreGoal goal) = (arguments.GetValue(Minimize), arguments.GetValue(Maximize)) switch
        {
            (var lowest, null) => (lowest, ScoreGoal.Minimize()),
            (null, var highest) => (highest, ScoreGoal.Maximize()),
            _ => throw new InputException("Give --minimize or --maximize, not both."),
        };
        if (pattern is null)
        {
            return arguments.FirstGiven(All) is { } stray
                ? throw new InputException($"{stray.Name} needs a score. Add --minimize or --maximize with a pattern.")
                : null;
        }

        Patience patience = arguments.GetValue(Stuck) ?? new();
        return new ScoreRule(pattern, goal with { ExactTarget = arguments.GetValue(Target) })
        {
            Choice = arguments.GetValue(Choice) ?? ScoreChoice.Last,
            IsAnytime = arguments.GetValue(Anytime),
            StuckSeconds = patience.Seconds,
            StuckReports = patience.Reports,
            Warn = Messages.WarnOfNumber,
        };
    }

    /// <summary>
    /// The options of a call for the best score. It ends at its target or its limit. With neither, it tries each of
    /// its variants once, or else takes the first success that does not get stuck.
    /// </summary>
    /// <param name="options">Those of a call with no score.</param>
    /// <param name="arguments">The verb's.</param>
    /// <param name="score">From <see cref="Read"/>.</param>
    /// <param name="variants">How many commands <c>--vary</c> has made; 0 without it.</param>
    public static RestartOptions Apply(RestartOptions options, ParseResult arguments, ScoreRule? score, int variants)
    {
        bool isLimited = arguments.FirstGiven([SharedOptions.Timeout, SharedOptions.MaxAttempts]) is not null;
        options = options with { Objective = score?.Objective };
        return score is null || score.Objective.Target is not null ? options
            : isLimited ? options with { KeepGoing = true }
            : variants > 0 && !score.IsAnytime ? options with { KeepGoing = true, MaxAttempts = variants }
            : arguments.GetValue(Stuck) is not null ? options
            : throw new InputException(
                "A search for the best score never ends by itself. Add --timeout, --max-attempts or --target.");
    }

    /// <summary>A target decides which runs count as solved, so each target has a family of its own.</summary>
    public static Lineage Apart(Lineage lineage, ParseResult arguments) => arguments.GetValue(Target) is { } target
        ? lineage with { Family = $"{lineage.Family}-target-{target}" }
        : lineage;

    private sealed record Patience(double Seconds = double.PositiveInfinity, long Reports = long.MaxValue);
}
