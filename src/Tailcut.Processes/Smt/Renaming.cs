using System.Buffers;
using System.Text;

namespace Tailcut.Processes.Smt;

/// <summary>
/// Puts a random prefix before the names of a query's functions and constants. Taking the prefixes out of a reply
/// gives the names back, quoted just as the solver would have quoted them.
/// </summary>
internal sealed class Renaming(HashSet<ulong> names, int seed)
{
    private const int Letters = 5;

    // A solver may take such a name for its own symbol in some places and for the client's in others.
    private static readonly HashSet<string> Reserved =
    [
        "_", "abs", "and", "as", "concat", "const", "default", "distinct", "div", "divisible", "exists", "extract",
        "false", "forall", "head", "iff", "implies", "insert", "is", "is_int", "ite", "lambda", "let", "map", "match",
        "mod", "nil", "not", "or", "par", "rem", "repeat", "select", "store", "tail", "to_int", "to_real", "true",
        "xor",
    ];

    private static ReadOnlySpan<byte> Tag => "tcq~"u8;

    /// <summary>The names that may be replaced: none, if a reply could hold a prefix for another reason.</summary>
    public static HashSet<ulong> NamesIn(List<SmtCommand> commands) =>
        commands.Exists(command => command.Text.Span.IndexOf(Tag) >= 0) ? [] :
        [
            .. commands.Where(command => command.Kind == CommandKind.Function && IsFree(command.Argument(0)))
                .Select(command => SmtTokens.Identity(command.Argument(0))),
        ];

    public static ReadOnlySpan<byte> Undo(ReadOnlySpan<byte> reply)
    {
        var plain = new ArrayBufferWriter<byte>(reply.Length + 1);
        for (int at; (at = reply.IndexOf(Tag)) >= 0; reply = reply[Math.Min(reply.Length, at + Tag.Length + Letters)..])
        {
            plain.Write(reply[..at]);
        }

        plain.Write(reply);
        return plain.WrittenSpan;
    }

    public void Apply(CommandKind kind, ReadOnlySpan<byte> text, IBufferWriter<byte> output)
    {
        var tokens = new SmtTokens(kind is CommandKind.Option or CommandKind.Info ? [] : text);
        tokens.NextWord();
        int written = 0;
        for (ReadOnlySpan<byte> word; !(word = tokens.NextWord()).IsEmpty;)
        {
            if (SmtTokens.Identity(word) is var name && names.Contains(name))
            {
                int start = tokens.End - word.Length + (word[0] == '|' ? 1 : 0);
                output.Write(text[written..start]);
                WritePrefix(name, output);
                written = start;
            }
        }

        output.Write(text[written..]);
    }

    /// <summary>A name that starts otherwise may be a number, a keyword or an operator.</summary>
    private static bool IsFree(ReadOnlySpan<byte> token)
    {
        string name = Encoding.UTF8.GetString(SmtTokens.Unquoted(token));
        return name is [var first, ..] && (char.IsAsciiLetter(first) || first is '$' or '%' or '_')
            && !Reserved.Contains(name);
    }

    private void WritePrefix(ulong name, IBufferWriter<byte> output)
    {
        Span<byte> prefix = output.GetSpan(Tag.Length + Letters);
        Tag.CopyTo(prefix);
        ulong bits = SeededRandom.Mix(name + (ulong)seed);
        for (int letter = 0; letter < Letters; letter++, bits /= 26)
        {
            prefix[Tag.Length + letter] = (byte)('a' + (bits % 26));
        }

        output.Advance(Tag.Length + Letters);
    }
}
