using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>The options that say how a wrapped command is run and judged, in <c>run</c> and <c>sample</c>.</summary>
internal static class CommandFlags
{
    private static readonly Option<int[]?> SuccessExit = Flag.Parsed<int[]?>("--success-exit", "CODES",
        "The exit codes that mean success, such as 10,20. Default: 0, or any with a pattern or a check.",
        text => Array.ConvertAll(
            text.Split(','), code => Flag.ParseNumber(code, 0, OperatingSystem.IsWindows() ? int.MaxValue : 255)));

    private static readonly Option<OutputPattern?> SuccessMatch = Pattern("--success-match",
        "Success needs a line of output, on either stream, that matches.");

    private static readonly Option<string?> Check = Flag.Text("--check", "COMMAND",
        "Success needs this shell command to exit with 0. "
        + "It reads the attempt's output, and may use {seed} and {dir}.");

    private static readonly Option<Cost?> Stall =
        Flag.Amount("--stall", "T", "Cut an attempt that has been silent for this long.");

    private static readonly Option<Cost?> Grace = Flag.Amount("--grace", "T",
        "The time from SIGTERM to SIGKILL. Default: 1s.", mayBeZero: true);

    private static readonly Option<WatchRule?> Watch = Flag.Parsed<WatchRule?>("--watch", "REGEX",
        @"Watch the lines that match. Their named groups, as in 'best (?<best>\S+)', teach when to cut a bad attempt.",
        text => new WatchRule(text));

    private static readonly Option<bool> NoTerminal = Flag.Switch("--no-terminal",
        "With --watch, give the command a pipe for its output, not a terminal. It must then flush its lines itself.");

    /// <summary>Not among <see cref="All"/>, since engines have a horizon too.</summary>
    public static Option<int?> Horizon { get; } = Flag.Number("--horizon", "N",
        "Watch each run for so many matching lines or choice points; 0 for none. "
        + $"Default: {SummaryLayout.DefaultHorizon}.",
        0, SummaryLayout.MaxHorizon);

    public static Option[] All => [SuccessExit, SuccessMatch, Check, Stall, Grace, Watch, NoTerminal];

    /// <summary>For <see cref="RestartOptions.Horizon"/>. It has no effect on a search with no features.</summary>
    public static int HorizonOf(ParseResult arguments) => arguments.GetValue(Horizon) ?? SummaryLayout.DefaultHorizon;

    /// <summary>Call once the attempts are over.</summary>
    public static void WarnIfNeverMatched(ParseResult arguments)
    {
        if (arguments.GetValue(Watch) is { HasNeverMatched: true })
        {
            Messages.Warn("--watch matched no line of output. Try the pattern on a line that the command prints.");
        }
    }

    public static Option<OutputPattern?> Pattern(string name, string help) =>
        Flag.Parsed<OutputPattern?>(name, "REGEX", help, text => new OutputPattern(text));

    /// <summary>The options as the flags set them, with hints on attempts that lose.</summary>
    public static CommandOptions Read(ParseResult arguments, ScoreRule? score = null)
    {
        var success = new SuccessRule
        {
            ExitCodes = arguments.GetValue(SuccessExit) is [_, ..] codes ? codes : null,
            Pattern = arguments.GetValue(SuccessMatch),
            Check = arguments.GetValue(Check) is { } check ? CommandTemplate.ForShell(check) : null,
            Score = score,
        };
        var options = new CommandOptions { Success = success, OnLoss = new LossHints(success).Consider };
        WatchRule? watch = arguments.GetValue(Watch);
        watch?.UsesTerminal = !arguments.GetValue(NoTerminal);
        return options with
        {
            Watch = watch,
            Stall = arguments.GetValue(Stall)?.Value ?? options.Stall,
            Grace = arguments.GetValue(Grace)?.Value ?? options.Grace,
        };
    }
}
