using System.Text;

namespace Tailcut.Processes.Shuffling;

/// <summary>
/// An MPS file, whose constraints and columns are reordered. Only whole lines move, so fixed and free format both stay
/// what they are. The objective is the first row of type N, so those rows keep their order.
/// </summary>
internal sealed class ShuffledMps : ShuffledFile
{
    // In fixed format, a line whose first two fields are blank goes on with the column above.
    private const int EndOfNameField = 14;

    private readonly List<Range> _objectives = [];
    private readonly List<Range> _constraints = [];
    private readonly List<(Range Lines, bool IsInteger)> _columns = [];
    private readonly Range _rowSection, _columnSection;
    private Range _integersBegin, _integersEnd;
    private bool _mayMoveColumns = true;

    public ShuffledMps(ReadOnlyMemory<byte> text, string name)
        : base(text)
    {
        _rowSection = Section("ROWS", 0) ?? throw Lacks("ROWS");
        _columnSection = Section("COLUMNS", _rowSection.End.Value) ?? throw Lacks("COLUMNS");
        ReadRows();
        ReadColumns();

        // These list one triangle of a matrix, and the columns' order says which.
        _mayMoveColumns &= (Section("QUADOBJ", _columnSection.End.Value) ?? Section("QSECTION", 0)) is null;

        InputException Lacks(string section) =>
            new(name, $"It has no {section} section followed by another, so it is no whole MPS file.");
    }

    protected override void Write(SeededRandom random, Stream output)
    {
        ReadOnlySpan<byte> all = Text.Span;
        output.Write(all[.._rowSection.Start]);
        foreach (Range row in _objectives.Concat(Shuffled(_constraints, random)))
        {
            output.Write(all[row]);
        }

        output.Write(all[_rowSection.End..(_mayMoveColumns ? _columnSection.Start : _columnSection.End)]);
        bool wasInteger = false;
        foreach ((Range lines, bool isInteger) in _mayMoveColumns ? Shuffled(_columns, random) : [])
        {
            output.Write(isInteger == wasInteger ? [] : all[isInteger ? _integersBegin : _integersEnd]);
            output.Write(all[lines]);
            wasInteger = isInteger;
        }

        output.Write(wasInteger ? all[_integersEnd] : []);
        output.Write(all[_columnSection.End..]);
    }

    private static ReadOnlySpan<byte> FirstWord(ReadOnlySpan<byte> line)
    {
        line = line[Ascii.Trim(line)];
        return line.IndexOfAny(" \t"u8) is >= 0 and var end ? line[..end] : line;
    }

    private static bool IsRemark(ReadOnlySpan<byte> line) => line[0] == '*' || FirstWord(line).IsEmpty;

    /// <summary>In free format data may start in the first column too, but it has more than one word.</summary>
    private static bool IsHeading(ReadOnlySpan<byte> line) => !IsRemark(line)
        && (line[Ascii.Trim(line)].Length == FirstWord(line).Length || (line[0] > ' ' && TakesName(FirstWord(line))));

    private static bool TakesName(ReadOnlySpan<byte> word) =>
        Encoding.ASCII.GetString(word) is "OBJSENSE" or "OBJNAME" or "QSECTION" or "QCMATRIX" or "CSECTION";

    /// <summary>The lines between a heading and the next.</summary>
    private Range? Section(string heading, int from)
    {
        int start = -1;
        foreach (Range line in Lines(from..Text.Length))
        {
            if (IsHeading(Text.Span[line]))
            {
                if (start >= 0)
                {
                    return start..line.Start;
                }

                start = Ascii.EqualsIgnoreCase(FirstWord(Text.Span[line]), heading) ? line.End.Value : -1;
            }
        }

        return null;
    }

    private IEnumerable<Range> Lines(Range section)
    {
        for (int at = section.Start.Value, end; at < section.End.Value; at = end)
        {
            end = EndOfLine(at);
            if (!IsRemark(Text.Span[at..end]))
            {
                yield return at..end;
            }
        }
    }

    private void ReadRows()
    {
        foreach (Range line in Lines(_rowSection))
        {
            (FirstWord(Text.Span[line]) is [(byte)'N' or (byte)'n', ..] ? _objectives : _constraints).Add(line);
        }
    }

    private void ReadColumns()
    {
        ReadOnlySpan<byte> column = [];
        bool isInteger = false;
        foreach (Range range in Lines(_columnSection))
        {
            ReadOnlySpan<byte> line = Text.Span[range];
            if (line.IndexOf("'MARKER'"u8) >= 0 || line.IndexOf("INTORG"u8) >= 0 || line.IndexOf("INTEND"u8) >= 0)
            {
                // Any other marker, such as that of an ordered set, depends on its place.
                _mayMoveColumns &= line.IndexOf(isInteger ? "'INTEND'"u8 : "'INTORG'"u8) >= 0;
                (isInteger ? ref _integersEnd : ref _integersBegin) = range;
                isInteger = !isInteger;
                column = [];
            }
            else if (line.IndexOfAnyExcept((byte)' ') >= EndOfNameField || FirstWord(line).SequenceEqual(column))
            {
                _mayMoveColumns &= !column.IsEmpty;
                if (_mayMoveColumns)
                {
                    _columns[^1] = (_columns[^1].Lines.Start..range.End, isInteger);
                }
            }
            else
            {
                column = FirstWord(line);
                _columns.Add((range, isInteger));
            }
        }

        _mayMoveColumns &= !isInteger;
    }
}
