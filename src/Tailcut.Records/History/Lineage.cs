using System.Buffers;
using System.IO.Hashing;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// Where a call belongs in the history. Both names are safe to store: they hold no argument and no path.
/// </summary>
/// <param name="Family">The program's name and a hash of its arguments, without its seed and input files.</param>
/// <param name="Instance">A hash of the content of the input files.</param>
internal sealed record Lineage(string Family, string Instance)
{
    private static readonly SearchValues<char> WordBreaks = SearchValues.Create(" \t\n=<>|;&'\"@");

    private static readonly string[] OutputExtensions = [".txt", ".log", ".out", ".csv", ".json", ".sol"];

    private static readonly string[] OutputFlags =
        ["out", "output", "output-file", "outfile", "log", "log-file", "logfile", "write"];

    private static readonly string[] ProgramExtensions =
    [
        ".py", ".sh", ".bash", ".js", ".mjs", ".ts", ".rb", ".pl", ".r", ".jl", ".lua", ".jar", ".dll", ".exe", ".tcl",
        ".ps1", ".php", ".mzn",
    ];

    /// <summary>For a command as it was typed, with <c>{seed}</c> still in it.</summary>
    /// <param name="command">The program, then its arguments.</param>
    /// <param name="input">A file that holds its standard input, if that is known.</param>
    public static Lineage OfCommand(IReadOnlyList<string> command, string? input = null)
    {
        List<string> files = input is null ? [] : [input];
        string shape = ShapeOf(command, files);
        return new Lineage($"{Path.GetFileName(command[0])}-{Hash(shape)[..8]}", Digests.OfFiles(files));
    }

    /// <summary>The files that a command names, apart from its program and from those that look like outputs.</summary>
    public static List<string> FilesIn(IReadOnlyList<string> command)
    {
        List<string> files = [];
        ShapeOf(command, files);
        return files;
    }

    /// <summary>For a solver in this process.</summary>
    /// <param name="solver">Its name with whatever settings change its runs, which becomes the family as it
    /// stands.</param>
    /// <param name="files">The files that state the problem. One that came through a pipe makes it a new
    /// instance.</param>
    public static Lineage OfFiles(string solver, params IReadOnlyList<string> files)
    {
        bool canBeRead = files.All(file => Digests.Target(file) is { Exists: true, Length: > 0 });
        return new Lineage(solver, canBeRead ? Digests.OfFiles(files) : $"{Random.Shared.NextInt64():x16}");
    }

    /// <summary>The command with a mark in place of each file, which it adds to the list.</summary>
    private static string ShapeOf(IReadOnlyList<string> command, List<string> files)
    {
        var shape = new StringBuilder(Path.GetFileName(command[0]));
        string before = "";
        foreach (string argument in command.Skip(1))
        {
            shape.Append('\0');

            // A file may also stand inside an argument, as in --input=a.cnf or sh -c "solver a.cnf".
            bool isWhole = File.Exists(argument);
            for (int start = 0, length; start < argument.Length; start += length)
            {
                length = !isWhole && argument.AsSpan(start).IndexOfAny(WordBreaks) is >= 0 and var next
                    ? Math.Max(next, 1)
                    : argument.Length - start;
                string word = argument.Substring(start, length);
                shape.Append(Abstract(word, isOutput: NamesOutput(before), files));
                before = word is " " or "=" or "'" or "\"" ? before : word;
            }
        }

        return shape.ToString();
    }

    private static string Abstract(string word, bool isOutput, List<string> files)
    {
        // An output exists on the second call but not on the first, and must not make them differ.
        string extension = Path.GetExtension(word).ToLowerInvariant();
        if (isOutput && !word.StartsWith('-') && word.Length > 1)
        {
            return "{file}";
        }

        if (!File.Exists(word))
        {
            return !word.StartsWith('-') && OutputExtensions.Contains(extension) ? "{file}" : word;
        }

        // A script or a model is the program, and two of them are two families.
        files.Add(word);
        return ProgramExtensions.Contains(extension) || (extension == "" && IsExecutable(word))
            ? Path.GetFileName(word)
            : "{file}";
    }

    private static bool NamesOutput(string word) =>
        word is ">" or "-o" || (word.StartsWith('-') && OutputFlags.Contains(word.TrimStart('-')));

    private static bool IsExecutable(string path) => !OperatingSystem.IsWindows()
        && Digests.Target(path) is { Exists: true } file && file.UnixFileMode.HasFlag(UnixFileMode.UserExecute);

    private static string Hash(string text) => Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));
}
