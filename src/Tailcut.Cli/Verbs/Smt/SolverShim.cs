using System.CommandLine.Parsing;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>A script that takes a solver's own arguments, and runs the solver under <c>tailcut smt</c>.</summary>
internal static class SolverShim
{
    private const string Heading = "#!/bin/sh\n# Written by tailcut smt --shim. It stands in for the solver.\n";

    private const string FitAddressSpace = """
        # Under a limit on address space, such as Why3 sets, .NET must reserve less of it.
        limit=$(ulimit -v)
        [ "$limit" = unlimited ] || export MALLOC_ARENA_MAX=1 DOTNET_GCRegionRange="$(printf %x $((limit * 256)))"

        """;

    /// <summary>Gives the exit code. The script holds full paths, since a client may run it anywhere.</summary>
    public static int Write(string path, ParseResult arguments, string[] solver, (Option Shim, Option Report) flags)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new InputException("--shim needs a POSIX shell. Have the client start 'tailcut smt -- SOLVER'.");
        }

        string program = ProgramPath.Find(solver[0]);
        if (!File.Exists(program) || IsShim(program))
        {
            throw new InputException(program, "This is no solver. Name the real solver after --.");
        }

        if (File.Exists(path) && !IsShim(path))
        {
            throw new InputException(path, "This file is no shim, and --shim would overwrite it. Name another.");
        }

        string report = Path.GetFullPath(arguments.GetResult(flags.Report)?.Tokens[0].Value ?? $"{path}.rescues");
        IEnumerable<string> options = arguments.CommandResult.Children.OfType<OptionResult>()
            .Where(given => !given.Implicit && given.Option != flags.Shim && given.Option != flags.Report)
            .SelectMany(given =>
                given.Tokens.Select(token => InFull(given.Option, token.Value)).Prepend(given.Option.Name));
        string[] words =
        [
            .. ThisProgram.Command, "smt", .. options, flags.Report.Name, report,
            "--", Path.GetFullPath(program), .. solver[1..],
        ];
        using (var file = new OutputFile(path))
        {
            string script = $"{Heading}{FitAddressSpace}exec {string.Join(' ', words.Select(Quote))} \"$@\"\n";
            file.Write(RawText.Join([script]).AsSpan(..^1));
        }

        UnixFileMode mode = File.GetUnixFileMode(path);
        File.SetUnixFileMode(path, mode | (UnixFileMode)(((int)mode & 0b100_100_100) >> 2));
        Messages.Note($"wrote {path}. It lists its rescues in {Path.GetRelativePath(".", report)}.");
        return ExitCode.Success;
    }

    private static string InFull(Option option, string value) =>
        option.HelpName == "FILE" || (option == SharedOptions.Policy && File.Exists(value))
            ? Path.GetFullPath(value)
            : value;

    // A POSIX shell need not know $'…'.
    private static string Quote(string word) => Shell.Quote(word) is not ['$', ..] and var quoted
        ? quoted
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static bool IsShim(string path)
    {
        if (Digests.Target(path) is not { Exists: true } file || file.Length < Heading.Length)
        {
            return false;
        }

        using var text = new StreamReader(path);
        char[] start = new char[Heading.Length];
        return start.AsSpan(0, text.ReadBlock(start)).SequenceEqual(Heading);
    }
}
