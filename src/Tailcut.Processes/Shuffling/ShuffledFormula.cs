using System.Text;

namespace Tailcut.Processes.Shuffling;

/// <summary>
/// A DIMACS formula, whose clauses and their literals are reordered. Variables keep their numbers. Comments can carry
/// meaning, such as a model counter's weights, so they are all kept, ahead of the clauses.
/// </summary>
internal sealed class ShuffledFormula : ShuffledFile
{
    private readonly List<Range> _opening = [];
    private readonly List<Range> _clauses = [];
    private readonly int _closing;

    public ShuffledFormula(ReadOnlyMemory<byte> text, string name)
        : base(text)
    {
        ReadOnlySpan<byte> all = text.Span;
        (int at, int clause, bool hasHeader) = (0, -1, false);
        for (Range word; all[word = NextWord(all, at)] is [not (byte)'%' and var first, ..] token;)
        {
            at = word.End.Value;
            if (first == 'c' || (first == 'p' && !hasHeader))
            {
                at = EndOfLine(word.Start.Value);
                _opening.Add(word.Start..at);
                hasHeader |= first == 'p' && Ascii.EqualsIgnoreCase(all[NextWord(all, word.End.Value)], "cnf"u8);
                continue;
            }

            ReadOnlySpan<byte> digits = first is (byte)'-' or (byte)'+' ? token[1..] : token;
            if (!hasHeader || digits.IsEmpty || digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
            {
                throw Fault(name, word.Start.Value, hasHeader
                    ? $"'{Excerpt.Of(Encoding.UTF8.GetString(token))}' is no literal. Only plain CNF can be shuffled."
                    : "A DIMACS formula needs a line 'p cnf VARIABLES CLAUSES' before its clauses.");
            }

            clause = clause < 0 ? word.Start.Value : clause;
            if (!digits.ContainsAnyExcept((byte)'0'))
            {
                _clauses.Add(clause..word.Start);
                clause = -1;
            }
        }

        // Solvers differ on a last clause with no 0 and on SATLIB's closing %, so both stay as they are.
        _closing = clause < 0 ? NextWord(all, at).Start.Value : clause;
        if (!hasHeader)
        {
            throw new InputException(name, "It has no line 'p cnf VARIABLES CLAUSES', so it is no DIMACS formula.");
        }
    }

    protected override void Write(SeededRandom random, Stream output)
    {
        ReadOnlySpan<byte> all = Text.Span;
        foreach (Range line in _opening)
        {
            output.Write(all[line].TrimEnd("\r\n"u8));
            output.WriteByte((byte)'\n');
        }

        List<Range> literals = [];
        foreach (Range clause in Shuffled(_clauses, random))
        {
            FindLiterals(clause, literals);
            random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(literals));
            foreach (Range literal in literals)
            {
                output.Write(all[literal]);
                output.WriteByte((byte)' ');
            }

            output.Write("0\n"u8);
        }

        output.Write(all[_closing..]);
    }

    private static Range NextWord(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] <= ' ')
        {
            at++;
        }

        int end = at;
        while (end < text.Length && text[end] > ' ')
        {
            end++;
        }

        return at..end;
    }

    private void FindLiterals(Range clause, List<Range> literals)
    {
        ReadOnlySpan<byte> text = Text.Span[..clause.End];
        literals.Clear();
        int at = clause.Start.Value;
        for (Range word; text[word = NextWord(text, at)] is [var first, ..];)
        {
            at = first == 'c' ? EndOfLine(word.Start.Value) : word.End.Value;
            if (first != 'c')
            {
                literals.Add(word);
            }
        }
    }
}
