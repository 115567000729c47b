using System.CommandLine;

namespace Tailcut.Cli;

/// <summary>What the command line of <c>sample</c> says to measure.</summary>
internal static class SpecimenSource
{
    public static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "The instances: problems for a built-in engine, or what {instance} stands for in a command "
            + "after --.",
    };

    public static readonly Option<string?> List = Flag.Text("--instances", "LIST",
        "A file that names more instances, one on each line.");

    public static bool ReadsStandardInput(ParseResult arguments) =>
        arguments.GetValue(List) == "-" || arguments.GetValue(Files)?.Contains("-") == true;

    /// <summary>The instances. Ask once, since their list may be standard input.</summary>
    public static string[] Instances(ParseResult arguments) =>
        [.. (arguments.GetValue(Files) ?? []).Concat(ReadList(arguments.GetValue(List))).Distinct()];

    /// <param name="arguments">The verb's.</param>
    /// <param name="files">The <see cref="Instances"/>.</param>
    /// <param name="input">What a command reads, unless that is this process's standard input.</param>
    public static ISpecimens Open(ParseResult arguments, string[] files, Stream? input)
    {
        string[] command = CommandLine.WrappedCommand;
        bool isCommand = command is [{ Length: > 0 }, ..];
        if (files.FirstOrDefault(file => !Path.Exists(file) && (file != "-" || isCommand)) is { } missing)
        {
            string doubt = isCommand ? "" : ", or if this is a command, put -- before it";
            throw new InputException(missing, $"There is no such file. Check the path{doubt}.");
        }

        if (arguments.FirstGiven(isCommand ? ProblemOptions.All : CommandFlags.All) is { } stray)
        {
            throw new InputException(
                $"{stray.Name} is for {(isCommand ? "a built-in engine" : "a command")}. Leave it out.");
        }

        return isCommand ? new CommandSpecimens(command, files, arguments, input)
            : files.Length > 0 ? new EngineSpecimens(files, arguments)
            : throw new InputException("There is nothing to measure. Name a formula, or a command after --, as in: "
                + "tailcut sample --cutoff 10s -- solver --seed {seed}");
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
