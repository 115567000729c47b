using System.Buffers;

namespace Tailcut.Cli.Terminal;

/// <summary>Commands for pasting into a POSIX shell, in which every argument stays text.</summary>
internal static class Shell
{
    private static readonly SearchValues<char> Plain =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./@%");

    public static string Join(IEnumerable<string> arguments) => string.Join(' ', arguments.Select(Quote));

    public static string Quote(string argument)
    {
        if (argument.Length > 0 && !argument.AsSpan().ContainsAnyExcept(Plain))
        {
            return argument;
        }

        // $'…' keeps a command with newlines on one line, and control characters away from the terminal.
        return argument.Any(IsControl)
            ? $"$'{string.Concat(argument.Select(Escape))}'"
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static bool IsControl(char character) => character is < ' ' or '\x7f';

    private static string Escape(char character) => character switch
    {
        '\n' => @"\n",
        '\t' => @"\t",
        '\\' or '\'' => $@"\{character}",
        _ when IsControl(character) => $@"\x{(int)character:x2}",
        _ => character.ToString(),
    };
}
