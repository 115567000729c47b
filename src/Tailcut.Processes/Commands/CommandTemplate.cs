using System.Globalization;
using System.Text;
using Tailcut.Processes.Shuffling;

namespace Tailcut.Processes;

/// <summary>What an attempt's placeholders stand for. Each is also in its environment.</summary>
internal readonly record struct Placeholders(int Seed, string Folder, string? Instance, long? Limit = null)
{
    /// <summary>The values of the user's own placeholders, by name.</summary>
    public IReadOnlyList<(string Name, string Value)>? Varied { get; init; }

    /// <summary>Whether the attempt gets its seed's copy of the instance.</summary>
    public bool IsShuffled { get; init; }

    /// <summary>Where that copy is; null if the attempt gets the file itself.</summary>
    public string? Copy => IsShuffled && Instance is not null ? InstanceCopies.PathOf(Instance, Seed, Folder) : null;

    public IEnumerable<(string Mark, string Variable, string Value)> All()
    {
        yield return ("{seed}", "TAILCUT_SEED", Seed.ToString(CultureInfo.InvariantCulture));
        yield return ("{dir}", "TAILCUT_DIR", Folder);
        if (Instance is not null)
        {
            yield return ("{instance}", "TAILCUT_INSTANCE", Copy ?? Instance);
        }

        if (Limit is { } limit)
        {
            yield return ("{limit}", "TAILCUT_LIMIT", limit.ToString(CultureInfo.InvariantCulture));
        }

        foreach ((string name, string value) in Varied ?? [])
        {
            yield return ($"{{{name}}}", $"TAILCUT_VARY_{name}", value);
        }
    }

    public string[] Variables() => [.. All().Select(placeholder => $"{placeholder.Variable}={placeholder.Value}")];
}

/// <summary>A command with placeholders: a program and its arguments, or one line for the shell.</summary>
internal sealed class CommandTemplate
{
    private readonly bool _isScript;
    private bool? _usesLimit;

    public CommandTemplate(IReadOnlyList<string> arguments) => Arguments = arguments;

    private CommandTemplate(string script)
    {
        Arguments = [OperatingSystem.IsWindows() ? "sh" : "/bin/sh", "-c", script];
        _isScript = true;
    }

    public IReadOnlyList<string> Arguments { get; }

    /// <summary>The values that this variant of a command gives to the user's own placeholders.</summary>
    public IReadOnlyList<(string Name, string Value)> Varied { get; private set; } = [];

    public bool UsesLimit => _usesLimit ??= Uses("{limit}") || MayRead("TAILCUT_LIMIT");

    public static CommandTemplate ForShell(string script) => new(script);

    /// <summary>The variant in which <c>{name}</c> stands for this value.</summary>
    public CommandTemplate With(string name, string value)
    {
        var variant = (CommandTemplate)MemberwiseClone();
        variant.Varied = [.. Varied, (name, value)];
        return variant;
    }

    public bool Mentions(string text) => Arguments.Any(argument => argument.Contains(text, StringComparison.Ordinal));

    /// <summary>Whether the command, or a script that it names, mentions this variable.</summary>
    /// <exception cref="CannotStartException">The program is nowhere on PATH.</exception>
    public bool MayRead(string variable) => Mentions(variable)

        // A program that a placeholder names is not known yet.
        || Arguments[0].Contains('{')
        || Arguments.Skip(1).Prepend(ProgramPath.Find(Arguments[0])).Any(path => IsScriptWith(variable, path));

    /// <summary>Whether this placeholder stands in it, other than as a shell's variable.</summary>
    public bool Uses(string mark) => Arguments.Any(argument => Enumerable.Range(0, argument.Length)
        .Any(at => MayStartMark(argument, at) && argument.AsSpan(at).StartsWith(mark)));

    /// <summary>The arguments of one attempt. One pass, so a value that holds a placeholder stays as it is.</summary>
    public string[] Fill(Placeholders values)
    {
        (string Mark, string Variable, string Value)[] placeholders = [.. values.All()];
        return [.. Arguments.Select(
            argument => argument.Contains('{', StringComparison.Ordinal) ? Fill(argument, placeholders) : argument)];
    }

    /// <summary>
    /// A line for a shell that runs an attempt again without Tailcut. The attempt's own folder is gone or moved by
    /// then, so the line makes a new one.
    /// </summary>
    public string ToRepeat(Placeholders values)
    {
        // No argument can hold a NUL, so one can stand in for the folder until the rest is quoted.
        values = values with { Folder = "\0" };
        string[] arguments = Fill(values);
        string[] words =
        [
            .. values.All()
                .Where(one => arguments.Any(argument => argument.Contains(one.Variable, StringComparison.Ordinal))
                    || (!Uses(one.Mark) && one.Mark is not ("{dir}" or "{instance}" or "{limit}")))
                .Select(one => $"{one.Variable}={one.Value}"),
            .. arguments,
        ];
        string line = values.Copy is not { } copy ? Join(words)
            : $"tailcut shuffle --seed {values.Seed} {Join(values.Instance!, "--output", copy)} && {Join(words)}";
        return words.Any(word => word.Contains('\0')) ? $"dir=$(mktemp -d) && {line}" : line;

        static string Join(params string[] words) => string.Join(' ', words.Select(word => word == "" ? "''"
            : string.Join("\"$dir\"", word.Split('\0').Select(part => part == "" ? "" : Shell.Quote(part)))));
    }

    // Pipes and devices have no length, so they are never opened.
    private static bool IsScriptWith(string variable, string path)
    {
        const int LargestScript = 1 << 20;
        try
        {
            var file = new FileInfo(path);
            FileSystemInfo? target = file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) ?? file : null;
            return target is FileInfo { Length: > 0 and <= LargestScript }
                && File.ReadAllBytes(path).AsSpan().IndexOf(Encoding.ASCII.GetBytes(variable)) >= 0;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    // ${seed} is a shell's variable. In $${seed} the shell's own process id comes before a placeholder.
    private static bool MayStartMark(string argument, int at) =>
        argument[at] == '{' && (at - argument.AsSpan(0, at).TrimEnd('$').Length) % 2 == 0;

    // In a script, a path goes in as its variable, quoted to suit its place, so the shell never reads it as code.
    private static string Reference(string variable, char openQuote) => openQuote switch
    {
        '"' => $"${{{variable}}}",
        '\'' => $"'\"${{{variable}}}\"'",
        _ => $"\"${{{variable}}}\"",
    };

    private string Fill(string argument, (string Mark, string Variable, string Value)[] placeholders)
    {
        var filled = new StringBuilder();
        char openQuote = default;
        bool isEscaped = false;
        for (int at = 0; at < argument.Length; at++)
        {
            char character = argument[at];
            (string? mark, string variable, string value) = MayStartMark(argument, at)
                ? Array.Find(placeholders, placeholder => argument.AsSpan(at).StartsWith(placeholder.Mark))
                : default;
            if (mark is null)
            {
                filled.Append(character);
            }
            else
            {
                bool isNumber = value != "" && value.All(char.IsAsciiDigit);
                filled.Append(_isScript && !isNumber ? Reference(variable, openQuote) : value);
                at += mark.Length - 1;
            }

            if (!isEscaped && character is '"' or '\'' && (openQuote == default || openQuote == character))
            {
                openQuote = openQuote == default ? character : default;
            }

            isEscaped = !isEscaped && character == '\\' && openQuote != '\'';
        }

        return filled.ToString();
    }
}
