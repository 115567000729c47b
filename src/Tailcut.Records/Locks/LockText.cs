using System.Globalization;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// All that a lock file holds, and how it is written. An entry takes several lines and begins with its own name, so
/// that version control merges changes to neighbouring entries.
/// </summary>
internal sealed class LockText
{
    public const int Version = 1;

    public List<string> OpeningComments { get; } = [];

    public SortedDictionary<PinKey, Pin> Pins { get; } = [];

    public List<string> ClosingComments { get; } = [];

    /// <summary>The text as it is, or between quotes with the escapes of JSON if it could be misread.</summary>
    public static string Quote(string text, bool isWord = false)
    {
        bool isPlain = text is [not ('"' or ' '), ..] and [.., not ' '] && !(isWord && text.Contains(' '))
            && !Enumerable.Range(0, text.Length).Any(at => NeedsEscape(text, at));
        if (isPlain)
        {
            return text;
        }

        var quoted = new StringBuilder("\"");
        for (int at = 0; at < text.Length; at++)
        {
            quoted.Append(text[at] switch
            {
                '"' or '\\' => $"\\{text[at]}",
                '\n' => @"\n",
                _ when NeedsEscape(text, at) => $"\\u{(int)text[at]:x4}",
                var letter => letter.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>Undoes <see cref="Quote"/>. Null if the quotes or escapes are damaged.</summary>
    public static string? Unquote(string value)
    {
        if (value is not ['"', ..])
        {
            return value;
        }

        var text = new StringBuilder();
        for (ReadOnlySpan<char> rest = value.AsSpan(1); rest is not "\"";)
        {
            (int letter, int length) = rest switch
            {
                ['\\', '"' or '\\', ..] => (rest[1], 2),
                ['\\', 'n', ..] => ('\n', 2),
                ['\\', 'u', _, _, _, _, ..] when ushort.TryParse(
                    rest[2..6], NumberStyles.AllowHexSpecifier, null, out ushort code) => (code, 6),
                [not ('\\' or '"'), ..] => (rest[0], 1),
                _ => (0, 0),
            };
            if (length == 0)
            {
                return null;
            }

            text.Append((char)letter);
            rest = rest[length..];
        }

        return text.ToString();
    }

    public void Write(TextWriter output)
    {
        OpeningComments.ForEach(output.WriteLine);
        output.WriteLine($"version = {Version}");
        foreach (Pin pin in Pins.Values)
        {
            output.WriteLine();
            Write(output, pin);
        }

        if (ClosingComments.Count > 0)
        {
            output.WriteLine();
            ClosingComments.ForEach(output.WriteLine);
        }
    }

    // A surrogate without its partner stands for a byte of a name that is not UTF-8.
    private static bool NeedsEscape(string text, int at) => char.IsSurrogate(text[at])
        ? !char.IsSurrogatePair(text, at) && !(at > 0 && char.IsSurrogatePair(text, at - 1))
        : char.IsControl(text[at]) || text[at] is '\uFFFD' || (char.IsWhiteSpace(text[at]) && text[at] != ' ');

    private static void Write(TextWriter output, Pin pin)
    {
        foreach (string comment in pin.Comments)
        {
            output.WriteLine(comment);
        }

        Field("input", pin.Key.Input);
        Field("command", pin.Key.Command);
        Field("seed", pin.Seed.ToString(CultureInfo.InvariantCulture));
        Field("solver", pin.Solver);
        Field("score", pin.Score);
        Field("cost", pin.Cost is var (cost, unit) ? FormattableString.Invariant($"{cost} {unit}") : null);
        Field("program", pin.Program);
        foreach ((string name, string digest) in pin.Files)
        {
            Field("file", $"{digest} {name}");
        }

        void Field(string name, string? value)
        {
            if (value is not null)
            {
                output.WriteLine($"{name} = {Quote(value)}");
            }
        }
    }
}
