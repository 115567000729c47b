using System.Buffers;

namespace Tailcut.Processes.Shuffling;

internal enum LpToken
{
    End,
    Name,
    Number,
    Sign,
    Relation,
    Colon,

    /// <summary>Part of something that is not linear, such as a bracket or an indicator's arrow.</summary>
    Other,
}

/// <summary>A position in the text of an LP file. Copy it to look ahead.</summary>
internal ref struct LpTokens
{
    private static readonly SearchValues<byte> EndsName = SearchValues.Create(" \t\r\n+-<>=:\\[]*^"u8);

    private readonly ReadOnlySpan<byte> _text;

    public LpTokens(ReadOnlySpan<byte> text, int at = 0)
    {
        _text = text;
        End = at;
        Advance();
    }

    public LpToken Kind { get; private set; }

    public int Start { get; private set; }

    public int End { get; private set; }

    /// <summary>Where the token before this one ended.</summary>
    public int LastEnd { get; private set; }

    public bool StartsLine { get; private set; }

    public readonly ReadOnlySpan<byte> Word => _text[Start..End];

    /// <summary>Whether this is the name that a colon gives to a constraint.</summary>
    public readonly bool IsLabel => Kind is LpToken.Name or LpToken.Number && Next().Kind == LpToken.Colon;

    public readonly LpTokens Next() => new(_text, End);

    public void Advance()
    {
        (LastEnd, StartsLine) = (End, End == 0);
        int at = End;
        for (bool isRemark = false; at < _text.Length && (isRemark || _text[at] is <= (byte)' ' or (byte)'\\'); at++)
        {
            bool endsLine = _text[at] is (byte)'\n' or (byte)'\r';
            StartsLine |= endsLine;
            isRemark = !endsLine && (isRemark || _text[at] == '\\');
        }

        ReadOnlySpan<byte> rest = _text[at..];
        (Kind, int length) = rest switch
        {
            [] => (LpToken.End, 0),
            [(byte)'-', (byte)'>', ..] => (LpToken.Other, 2),
            [(byte)'+' or (byte)'-', ..] => (LpToken.Sign, 1),
            [(byte)'<' or (byte)'>' or (byte)'=', (byte)'<' or (byte)'>' or (byte)'=', ..] => (LpToken.Relation, 2),
            [(byte)'<' or (byte)'>' or (byte)'=', ..] => (LpToken.Relation, 1),
            [(byte)':', ..] => (LpToken.Colon, 1),
            [(byte)'[' or (byte)']' or (byte)'*' or (byte)'^', ..] => (LpToken.Other, 1),
            [(>= (byte)'0' and <= (byte)'9') or (byte)'.', ..] => (LpToken.Number, NumberLength(rest)),
            _ => (LpToken.Name, rest.IndexOfAny(EndsName) is >= 0 and var end ? end : rest.Length),
        };
        (Start, End) = (at, at + length);
    }

    /// <summary>Moves past a token of this kind, if that is what comes.</summary>
    public bool Take(LpToken kind)
    {
        bool isThere = Kind == kind;
        if (isThere)
        {
            Advance();
        }

        return isThere;
    }

    private static int NumberLength(ReadOnlySpan<byte> text)
    {
        int length = Digits(text);
        if (text[length..] is not [(byte)'e' or (byte)'E', .. var exponent])
        {
            return length;
        }

        int sign = exponent is [(byte)'+' or (byte)'-', ..] ? 1 : 0;
        return Digits(exponent[sign..]) is > 0 and var digits ? length + 1 + sign + digits : length;

        static int Digits(ReadOnlySpan<byte> text)
        {
            int count = 0;
            while (count < text.Length && text[count] is (>= (byte)'0' and <= (byte)'9') or (byte)'.')
            {
                count++;
            }

            return count;
        }
    }
}
