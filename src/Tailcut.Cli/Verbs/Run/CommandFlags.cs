using Tailcut.Processes.Linux;
using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>The options that say how a wrapped command is run and judged, in <c>run</c> and <c>sample</c>.</summary>
internal static class CommandFlags
{
    // A solver that is told to stop needs time to write its solution.
    private const double AnytimeGrace = 5;

    public static readonly Option<Cost?> Stall =
        Flag.Amount("--stall", "T", "Cut an attempt that has been silent for this long.");

    public static readonly Option<Cost?> Grace = Flag.Amount("--grace", "T",
        "The time from SIGTERM to SIGKILL. Default: 1s, and 5s with --anytime.", mayBeZero: true);

    public static readonly Option<string?> KeepLogs = Flag.Text("--keep-logs", "DIR",
        "Keep every attempt's output in this folder, each in a new file.");

    public static readonly Option<SeedRange?> Seeds = Flag.Parsed<SeedRange?>("--seed-range", "A-B",
        "The seeds that the program accepts, such as 1-65535.", SeedRange.Parse);

    private static readonly string[] BatchVariables = ["SLURM_JOB_ID", "PBS_JOBID", "LSB_JOBID"];

    private static readonly Option<int[]?> SuccessExit = Codes("--success-exit",
        "The exit codes that mean success, such as 10,20. Default: 0, or any with a pattern or a check.");

    private static readonly Option<OutputPattern?> SuccessMatch = Pattern("--success-match",
        "Success needs a line of output, on either stream, that matches.");

    private static readonly Option<string?> Check = Flag.Text("--check", "COMMAND",
        "Success needs this shell command to exit with 0. "
        + "It reads the attempt's output, and may use {seed} and {dir}.");

    private static readonly Option<CostChoice?> CostKind = Flag.Parsed<CostChoice?>("--cost", "wall|cpu|REGEX",
        "What is measured and cut: wall time (the default), the CPU time of all processes, or a count that the program "
        + "prints. It then gets its cutoff as {limit}.",
        text => text.ToLowerInvariant() is "wall" or "cpu"
            ? new CostChoice(text.Equals("cpu", StringComparison.OrdinalIgnoreCase), null)
            : new CostChoice(false, new CountRule(new OutputPattern(text)))).Offering(["wall", "cpu"]);

    private static readonly Option<long?> Memory = Flag.Size("--memory",
        "Kill an attempt whose processes together hold more than this, such as 4G. It counts as failed.");

    private static readonly Option<WatchRule?> Watch = Flag.Parsed<WatchRule?>("--watch", "REGEX",
        @"Watch the lines that match. Their named groups, as in 'best (?<best>\S+)', teach when to cut a bad attempt.",
        text => new WatchRule(text));

    private static readonly Option<bool> NoTerminal = Flag.Switch("--no-terminal",
        "With --watch, --anytime or --stuck, give the command a pipe for its output, not a terminal. "
        + "It must then flush its lines itself.");

    /// <summary>Not among <see cref="All"/>, since engines have a horizon too.</summary>
    public static Option<int?> Horizon { get; } = Flag.Number("--horizon", "N",
        "Watch each run for so many matching lines or choice points; 0 for none. "
        + $"Default: {SummaryLayout.DefaultHorizon}.",
        0, SummaryLayout.MaxHorizon);

    public static Option[] All =>
    [
        SuccessExit, SuccessMatch, Check, Stall, Grace, Watch, NoTerminal, CostKind, Memory, Seeds, KeepLogs,
        ShuffleOption.Shuffle,
    ];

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

    public static Option<int[]?> Codes(string name, string help) => Flag.Parsed<int[]?>(name, "CODES", help,
        text => Array.ConvertAll(
            text.Split(','), code => Flag.ParseNumber(code, 0, OperatingSystem.IsWindows() ? int.MaxValue : 255)));

    /// <summary>A program that counts for itself can be cut only if it is given its limit.</summary>
    public static void RequireLimit(CommandOptions options, IEnumerable<CommandTemplate> commands, bool isCut)
    {
        if (options.Count is not null && isCut && !commands.All(command => command.UsesLimit))
        {
            throw new InputException("With --cost REGEX the program must stop itself at the cutoff. "
                + "Pass it {limit}, as in: cadical -c {limit}. For time, write --cost wall or --cost cpu.");
        }
    }

    /// <summary>
    /// The options as the flags set them, with hints on attempts that lose. From here on signals are heard, since
    /// there will be processes to end and folders to remove.
    /// </summary>
    public static CommandOptions Read(ParseResult arguments, ScoreRule? score = null)
    {
        var success = new SuccessRule
        {
            ExitCodes = arguments.GetValue(SuccessExit) is [_, ..] codes ? codes : null,
            Pattern = arguments.GetValue(SuccessMatch),
            Check = arguments.GetValue(Check) is { } check ? CommandTemplate.ForShell(check) : null,
            Score = score,
        };
        WatchRule? watch = arguments.GetValue(Watch);
        watch?.Warn = Messages.WarnOfNumber;
        CostChoice? cost = arguments.GetValue(CostKind);
        if (watch is not null && cost?.Count is not null)
        {
            throw new InputException("--watch cuts attempts from outside, which --cost REGEX does not. Give only one.");
        }

        Interrupts.Listen();
        var options = new CommandOptions
        {
            Success = success,
            Watch = watch,
            MayUseTerminal = !arguments.GetValue(NoTerminal),
            Count = cost?.Count,
            Limits = new Limits
            {
                Stall = arguments.GetValue(Stall)?.Value ?? double.PositiveInfinity,
                Memory = arguments.GetValue(Memory),
                CountsCpu = cost is { IsCpu: true },
                MeasuresMemory = arguments.GetValue(SharedOptions.Log) is not null,
            },
            LogFolder = arguments.GetValue(KeepLogs) is { } folder ? CreateFolder(folder) : null,
            HasOneDestination = StandardStreams.HaveOneDestination,
            Interrupt = Interrupts.Token,
            OnLoss = new LossHints(success).Consider,
            Warn = Messages.Warn,
        };
        double grace = arguments.GetValue(Grace)?.Value
            ?? (score is { IsAnytime: true } ? AnytimeGrace : options.Grace);
        return options with { Grace = grace };
    }

    /// <summary>
    /// The seconds to listen for a signal before a winner counts. A batch system signals a job's processes one by one.
    /// </summary>
    public static double WaitForSignal() =>
        BatchVariables.Any(name => Environment.GetEnvironmentVariable(name) is { Length: > 0 }) ? 0.1 : 0;

    private static string CreateFolder(string path)
    {
        try
        {
            return Directory.CreateDirectory(path).FullName;
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            throw new InputException(path, "--keep-logs cannot make this folder. Choose another place.");
        }
    }

    private sealed record CostChoice(bool IsCpu, CountRule? Count);
}
