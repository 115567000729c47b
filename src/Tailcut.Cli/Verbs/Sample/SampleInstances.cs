namespace Tailcut.Cli;

/// <summary>What the command line of <c>sample</c> says to measure.</summary>
internal static class SampleInstances
{
    private const string Mark = "{instance}";

    public static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "The instances: problems for a built-in engine, or what {instance} stands for in a command "
            + "after --.",
    };

    public static readonly Option<string?> List = Flag.Text("--instances", "LIST",
        "A file that names more instances, one on each line.");

    /// <summary>The instances. Ask once, since their list may be standard input.</summary>
    public static string[] Listed(ParseResult arguments, Argument<string[]>? files = null) =>
        [.. (arguments.GetValue(files ?? Files) ?? []).Concat(ReadList(arguments.GetValue(List))).Distinct()];

    /// <param name="call">The verb's.</param>
    /// <param name="files">Those <see cref="Listed"/>.</param>
    /// <returns>Null if the time ran out while the first problem was prepared.</returns>
    public static IInstanceSet? Open(Call call, string[] files)
    {
        ParseResult arguments = call.Arguments;
        string[] command = CommandLine.WrappedCommand;
        bool isCommand = command is [{ Length: > 0 }, ..];
        if (files.FirstOrDefault(file => !Path.Exists(RawPath.Usable(file)) && (file != "-" || isCommand))
            is { } missing)
        {
            string doubt = isCommand ? "" : ", or if this is a command, put -- before it";
            throw new InputException(missing, $"There is no such file. Check the path{doubt}.");
        }

        if (arguments.FirstGiven(isCommand ? ProblemOptions.All : CommandFlags.All) is { } stray)
        {
            throw new InputException(
                $"{stray.Name} is for {(isCommand ? "a built-in engine" : "a command")}. Leave it out.");
        }

        return isCommand ? OfCommand(call, new CommandTemplate(command), files)
            : files.Length > 0
                ? Preparation.Run(
                    () => new ProblemInstances(files, file => ProblemOptions.Read(arguments, [file], Purpose.Sample)),
                    call.TimeToPrepare)
            : throw new InputException("There is nothing to measure. Name a formula, or a command after --, as in: "
                + "tailcut sample --cutoff 10s -- solver --seed {seed}");
    }

    public static Lineage LineageOf(IInstanceSet instances, string[] files, int instance) =>
        CommandLine.WrappedCommand switch
        {
            _ when instances is ProblemInstances =>
                Lineage.OfFiles(instances.Settings, RawPath.Usable(files[instance])),
            var command when files is [] => Lineage.OfCommand(command),
            var command when new CommandTemplate(command).Mentions(Mark) => Lineage.OfCommand(
                [.. command.Select(argument => argument.Replace(Mark, files[instance], StringComparison.Ordinal))]),
            var command => Lineage.OfCommand(command, files[instance]),
        };

    private static CommandInstances OfCommand(Call call, CommandTemplate command, string[] files)
    {
        if (files.Length == 0 && command.Uses(Mark))
        {
            throw new InputException(
                "The command uses {instance}, but no files are given. List them before the --, or with --instances.");
        }

        call.Once(() => CommandWarnings.Give(command, files.Length));
        IEnumerable<string> rules = CommandFlags.All.Except([CommandFlags.KeepLogs])
            .SelectMany(flag => call.Arguments.GetResult(flag)?.Tokens ?? [])
            .Select(token => token.Value);
        string settings = string.Join('\0', command.Arguments.Concat(rules));
        string name = $"{Path.GetFileName(command.Arguments[0])}-{SampleRecorder.Digest(settings)}";

        // Failures are measurements too, so a streak of them does not end a sample.
        CommandOptions options = CommandFlags.Read(call.Arguments);
        options = options with
        {
            StopsOnRepeatedFailure = false,
            Limits = options.Limits with { MeasuresMemory = true },
        };
        CommandFlags.RequireLimit(options, [command], isCut: call.Arguments.GetValue(SampleVerb.Cutoff) is not null);
        return new CommandInstances(new CommandSearch([command], options), files)
        {
            Names = files is [] ? [name] : files,
            Settings = settings,
        };
    }

    private static string[] ReadList(string? path)
    {
        if (path is null)
        {
            return [];
        }

        using Stream file = InputFile.Open(path);
        using var text = new StreamReader(TextInput.AsUtf8(file));
        IEnumerable<string> lines = text.ReadToEnd().Split('\r', '\n').Select(line => line.Trim());
        string[] names = [.. lines.Where(line => line is [not '#', ..])];
        return names.Length > 0 ? names : throw new InputException(
            InputFile.NameOf(path), "This list names no instance. Put one path on each line.");
    }
}
