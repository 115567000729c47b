using System.Buffers;
using System.IO.Hashing;

namespace Tailcut.Processes.Smt;

/// <summary>The tokens of SMT-LIB text, one after another. Nesting is never followed, so it has no limit.</summary>
internal ref struct SmtTokens(ReadOnlySpan<byte> text)
{
    private static readonly SearchValues<byte> EndsWord = SearchValues.Create(" \t\r\n()|\";"u8);

    private readonly ReadOnlySpan<byte> _text = text;

    /// <summary>The offset after the last token given.</summary>
    public int End { get; private set; }

    /// <summary>A symbol without its bars, since <c>|x|</c> and <c>x</c> are the same.</summary>
    public static ReadOnlySpan<byte> Unquoted(ReadOnlySpan<byte> token) =>
        token is [(byte)'|', .. var name, (byte)'|'] ? name : token;

    /// <summary>A number that stands for a symbol.</summary>
    public static ulong Identity(ReadOnlySpan<byte> token) => XxHash3.HashToUInt64(Unquoted(token));

    /// <summary>Moves past white space and comments, and gives the offset.</summary>
    public int SkipSpace()
    {
        int at = End;
        while (at < _text.Length && _text[at] is <= (byte)' ' or (byte)';')
        {
            at = _text[at] == ';' ? After(at, (byte)'\n') : at + 1;
        }

        return End = at;
    }

    /// <summary>The next token; empty at the end. A string with a doubled quote comes as two.</summary>
    public ReadOnlySpan<byte> Next()
    {
        int start = SkipSpace();
        End = start == _text.Length ? start : _text[start] switch
        {
            (byte)'(' or (byte)')' => start + 1,
            (byte)'|' or (byte)'"' => After(start + 1, _text[start]),
            _ => _text[start..].IndexOfAny(EndsWord) is >= 0 and var length ? start + length : _text.Length,
        };
        return _text[start..End];
    }

    /// <summary>The next token that is no parenthesis; empty at the end.</summary>
    public ReadOnlySpan<byte> NextWord()
    {
        while (SkipSpace() < _text.Length && _text[End] is (byte)'(' or (byte)')')
        {
            End++;
        }

        return Next();
    }

    private readonly int After(int from, byte closing) =>
        _text[from..].IndexOf(closing) is >= 0 and var at ? from + at + 1 : _text.Length;
}
