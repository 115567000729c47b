using System.CommandLine.Parsing;

namespace Tailcut.Cli;

/// <summary>The files that a command line asks for, which are the values of its <see cref="FileOption"/>s.</summary>
internal static class Outputs
{
    private const int MostLinks = 8;

    /// <summary>Whether one of them takes standard output, so that the verb must print nothing else there.</summary>
    public static bool TakeStandardOutput(ParseResult arguments) => Of(arguments).Any(output => output.Path == "-");

    /// <summary>Refuses any that would overwrite another, an input or the history. Call before opening them.</summary>
    /// <param name="arguments">The verb's.</param>
    /// <param name="inputs">Words that may name files which the call reads; <c>-</c> is standard input.</param>
    public static void RefuseClashes(ParseResult arguments, params IEnumerable<string?> inputs)
    {
        Dictionary<string, string> taken = [];

        // Several outputs may well go to /dev/null.
        foreach ((string flag, string path) in Of(arguments).Where(output => !IsDevice(output.Path)))
        {
            string place = path == "-" ? path : PlaceOf(path);
            if (!taken.TryAdd(place, flag))
            {
                throw new InputException($"{taken[place]} and {flag} name the same place. Give each its own.");
            }

            string? victim = path == "-" ? null
                : place == PlaceOf(SharedOptions.HistoryOf(arguments)) ? "the history"
                : File.Exists(RawPath.Usable(place)) && inputs.Any(input => IsAt(input, place)) ? "an input"
                : null;
            if (victim is not null)
            {
                throw new InputException(path, $"This file is {victim}, and {flag} would overwrite it. Name another.");
            }
        }
    }

    public static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";

    private static IEnumerable<(string Flag, string Path)> Of(ParseResult arguments) =>
        arguments.CommandResult.Children.OfType<OptionResult>()
            .Where(given => given.Option is FileOption)
            .Select(given => (given.Option.Name, given.Tokens[0].Value));

    private static bool IsAt(string? input, string place) =>
        input == "-" ? PlaceOf("/dev/stdin") == place
        : input is not null && File.Exists(RawPath.Usable(input)) && PlaceOf(input) == place;

    /// <summary>The path through no symbolic link, whether or not the file exists.</summary>
    private static string PlaceOf(string path, int links = 0)
    {
        if (RawPath.IsRaw(path))
        {
            (string parent, string name) = RawPath.Split(path);
            return RawPath.Resolve(path) ?? Path.Join(RawPath.Resolve(parent) ?? parent, name);
        }

        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        try
        {
            var file = new FileInfo(Path.Join(PlaceOf(folder, links), Path.GetFileName(full)));

            // The count ends a loop of links.
            return file.LinkTarget is { } target && links < MostLinks
                ? PlaceOf(Path.Combine(file.DirectoryName!, target), links + 1)
                : file.FullName;
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            // Opening the file will say what is wrong with it.
            return full;
        }
    }

    /// <summary>An option that names a file to write.</summary>
    public sealed class FileOption(string name) : Option<string?>(name);
}
