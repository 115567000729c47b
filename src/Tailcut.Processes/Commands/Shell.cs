using System.Buffers;
using System.Text.Unicode;
using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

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
        byte[] bytes = RawText.Join([argument])[..^1];
        return bytes.AsSpan().ContainsAnyInRange((byte)0, (byte)0x1F) || !Utf8.IsValid(bytes)
            ? $"$'{string.Concat(bytes.Select(Escape))}'"
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static string Escape(byte value) => (char)value switch
    {
        '\n' => @"\n",
        '\t' => @"\t",
        '\\' or '\'' => $@"\{(char)value}",
        < ' ' or > '~' => $@"\x{value:x2}",
        var character => character.ToString(),
    };
}
