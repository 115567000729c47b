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

    public static readonly Option<string[]> Solver = new("--solver")
    {
        HelpName = "NAME",
        Description = "Labels these runs. Given twice or more as NAME=COMMAND, in place of -- COMMAND, it measures "
            + "those shell commands with the same seeds.",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>A single <c>--solver</c> is a label, even if it holds an equals sign.</summary>
    public static string? LabelOf(ParseResult arguments) => arguments.GetValue(Solver) is [var only] ? only : null;

    /// <summary>The instances. Ask once, since their list may be standard input.</summary>
    public static string[] Listed(ParseResult arguments, Argument<string[]>? files = null) =>
        [.. (arguments.GetValue(files ?? Files) ?? []).Concat(ReadList(arguments.GetValue(List))).Distinct()];

    /// <param name="call">The verb's.</param>
    /// <param name="files">Those <see cref="Listed"/>.</param>
    /// <returns>Null if the time ran out while the first problem was prepared.</returns>
    public static IInstanceSet? Open(Call call, string[] files)
    {
        ParseResult arguments = call.Arguments;
        CommandPortfolio? commands = CommandsOf(arguments);
        bool isCommand = commands is not null;
        if (files.FirstOrDefault(file => !Path.Exists(RawPath.Usable(file)) && (file != "-" || isCommand))
            is { } missing)
        {
            string doubt = isCommand ? "" : ", or if this is a command, put -- before it";
            throw new InputException(missing, $"There is no such file. Check the path{doubt}.");
        }

        if (arguments.FirstGiven(isCommand ? ProblemOptions.All : [.. CommandFlags.All, .. ScoreFlags.All])
            is { } stray)
        {
            throw new InputException(
                $"{stray.Name} is for {(isCommand ? "a built-in engine" : "a command")}. Leave it out.");
        }

        return commands is not null ? OfCommands(call, commands, files)
            : files.Length > 0
                ? Preparation.Run(
                    () => new ProblemInstances(files, file => ProblemOptions.Read(arguments, [file], Purpose.Sample)),
                    call.TimeToPrepare)
            : throw new InputException("There is nothing to measure. Name a formula, or a command after --, as in: "
                + "tailcut sample --cutoff 10s -- solver --seed {seed}");
    }

    public static Lineage LineageOf(ParseResult arguments, IInstanceSet instances, string[] files, int instance)
    {
        if (CommandsOf(arguments) is not { Commands: var all })
        {
            return Lineage.OfFiles(instances.Settings, RawPath.Usable(files[instance]));
        }

        CommandTemplate command = all[instance % all.Length];
        string? file = files.ElementAtOrDefault(instance / all.Length);
        string[] words = [.. command.Arguments, .. ShuffleOption.WordsOf(arguments)];
        return file is null || all.Length > 1 || !command.Mentions(Mark)
            ? Lineage.OfCommand(words, file)
            : Lineage.OfCommand([.. words.Select(word => word.Replace(Mark, file, StringComparison.Ordinal))]);
    }

    /// <summary>Null if a built-in engine is to be measured.</summary>
    private static CommandPortfolio? CommandsOf(ParseResult arguments) =>
        (arguments.GetValue(Solver), CommandLine.WrappedCommand) switch
        {
            ([_, _, ..], [_, ..]) => throw new InputException(
                "Give one --solver as a label for the command after --, or several as NAME=COMMAND in its place."),
            ([_, _, ..] bindings, _) => CommandPortfolio.Bind(bindings),
            (_, [{ Length: > 0 }, ..] command) => new([], [new CommandTemplate(command)]),
            ([var label], _) when label.Contains("{seed}", StringComparison.Ordinal) => throw new InputException(
                "A single --solver is only a label. Put one command after --, or give several as NAME=COMMAND."),
            _ => null,
        };

    private static CommandInstances OfCommands(Call call, CommandPortfolio portfolio, string[] files)
    {
        CommandTemplate[] commands = portfolio.Commands;
        if (files.Length == 0 && commands.Any(command => command.Uses(Mark)))
        {
            throw new InputException(
                "The command uses {instance}, but no files are given. List them before the --, or with --instances.");
        }

        bool isShuffled = call.Arguments.GetValue(ShuffleOption.Shuffle);
        call.Once(() => Array.ForEach(commands, command => CommandWarnings.Give(command, files.Length, isShuffled)));
        IEnumerable<string> rules = CommandFlags.All.Except([CommandFlags.KeepLogs]).Concat(ScoreFlags.All)
            .SelectMany(flag => call.Arguments.GetResult(flag)?.Tokens ?? [])
            .Select(token => token.Value).Concat(ShuffleOption.WordsOf(call.Arguments));
        string[] settings = Array.ConvertAll(commands, command => string.Join('\0', command.Arguments.Concat(rules)));

        // The seeds follow from an instance's name, so several commands must share it.
        string name = commands is [var only]
            ? $"{Path.GetFileName(only.Arguments[0])}-{SampleRecorder.Digest(settings[0])}"
            : RunLog.DefaultInstance;

        // Failures are measurements too, so a streak of them does not end a sample.
        CommandOptions options = CommandFlags.Read(call.Arguments, ScoreFlags.Read(call.Arguments));
        options = options with
        {
            StopsOnRepeatedFailure = false,
            Copies = ShuffleOption.Open(call.Arguments, commands, files),
            Limits = options.Limits with { MeasuresMemory = true },
        };
        CommandFlags.RequireLimit(options, commands, isCut: call.Arguments.GetValue(SampleVerb.Cutoff) is not null);
        return new CommandInstances(new CommandSearch(commands, options), files)
        {
            Names = [.. (files is [] ? [name] : files).SelectMany(file => commands.Select(_ => file))],
            Settings = string.Join('\0', settings),
            Several = [.. portfolio.Names.Zip(settings)],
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
        IEnumerable<string> lines = Enumerable.InfiniteSequence(0, 0).Select(_ => text.ReadLine()?.Trim())
            .TakeWhile(line => line is not null)!;
        string[] names = [.. lines.Where(line => line is [not '#', ..])];
        return names.Length > 0 ? names : throw new InputException(
            InputFile.NameOf(path), "This list names no instance. Put one path on each line.");
    }
}
