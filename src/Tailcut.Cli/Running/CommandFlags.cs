using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Processes;

namespace Tailcut.Cli.Running;

/// <summary>The options that say how a wrapped command is run and judged, in <c>run</c> and <c>sample</c>.</summary>
internal static class CommandFlags
{
    private static readonly Option<int[]?> SuccessExit = Flag.Parsed<int[]?>("--success-exit", "CODES",
        "The exit codes that mean success, such as 10,20. Default: 0, or any with a pattern or a check.",
        text => Array.ConvertAll(text.Split(','), code => Flag.ParseNumber(code, 0, OperatingSystem.IsWindows() ? int.MaxValue : 255)));

    private static readonly Option<OutputPattern?> SuccessMatch = Pattern("--success-match",
        "Success needs a line of output, on either stream, that matches.");

    private static readonly Option<string?> Check = Flag.Text("--check", "COMMAND",
        "Success needs this shell command to exit with 0. It reads the attempt's output, and may use {seed} and {dir}.");

    private static readonly Option<Cost?> Stall = Flag.Amount("--stall", "T", "Cut an attempt that has been silent for this long.");

    private static readonly Option<Cost?> Grace = Flag.Amount("--grace", "T",
        "The time from SIGTERM to SIGKILL. Default: 1s.", mayBeZero: true);

    public static Option[] All => [SuccessExit, SuccessMatch, Check, Stall, Grace];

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
        return options with
        {
            Stall = arguments.GetValue(Stall)?.Value ?? options.Stall,
            Grace = arguments.GetValue(Grace)?.Value ?? options.Grace,
        };
    }
}
