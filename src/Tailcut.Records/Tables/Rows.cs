namespace Tailcut.Records;

/// <summary>A table's rows, one at a time, whatever file they come from.</summary>
internal abstract class Rows
{
    public const int SampleRows = 1000;

    private const int FewestSampleRows = 60, SampleCells = 500_000;

    /// <summary>Where the row starts in its file, from 1.</summary>
    public long Line { get; protected set; }

    public int Width { get; protected set; }

    /// <summary>A cell without the space around it; empty for a column that the row lacks, or −1.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Width ? Cell(column).Trim() : default;

    public abstract bool MoveNext();

    /// <summary>A cell with any space that stood inside its quotes.</summary>
    public ReadOnlySpan<char> Untrimmed(int column) => (uint)column < (uint)Width ? Cell(column) : default;

    public bool IsBlank()
    {
        for (int column = 0; column < Width; column++)
        {
            if (!this[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    public Row Copy()
    {
        string[] cells = [.. Enumerable.Range(0, Width).Select(column => Untrimmed(column).ToString())];
        return new Row(Line, Array.ConvertAll(cells, cell => cell.Trim())) { Untrimmed = cells };
    }

    /// <summary>Copies each of the remaining rows as it comes.</summary>
    public IEnumerable<Row> CopyAll()
    {
        while (MoveNext())
        {
            yield return Copy();
        }
    }

    /// <summary>Copies the first rows that are not blank: fewer of a table that is very wide.</summary>
    public List<Row> TakeSample()
    {
        List<Row> rows = [];
        while (rows.Count < Math.Clamp(SampleCells / Math.Max(1, Width), FewestSampleRows, SampleRows) && MoveNext())
        {
            if (!IsBlank())
            {
                rows.Add(Copy());
            }
        }

        return rows;
    }

    protected abstract ReadOnlySpan<char> Cell(int column);
}

/// <summary>A copy of a row, which stays valid after the reader has moved on.</summary>
internal sealed record Row(long Line, string[] Cells)
{
    /// <summary>The cells with any space that stood inside their quotes, if it is known.</summary>
    public string[]? Untrimmed { get; init; }

    public bool IsComment => IsCommentStart(this[0]);

    public string this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : "";

    // "#12" is more likely the name of a run, and "#DIV/0!" or "#N/A" what a spreadsheet made of one.
    public static bool IsCommentStart(ReadOnlySpan<char> cell) => cell switch
    {
        ['#', >= '0' and <= '9', ..] or ['#', >= 'A' and <= 'Z', >= 'A' and <= 'Z', .., '!' or '?'] or "#N/A" => false,
        _ => cell is ['#', ..] or ['`', '`', '`', ..],
    };
}

/// <summary>Rows that are already split.</summary>
internal sealed class ListedRows(IEnumerable<Row> rows) : Rows
{
    private readonly IEnumerator<Row> _rows = rows.GetEnumerator();

    public override bool MoveNext()
    {
        bool hasRow = _rows.MoveNext();
        (Line, Width) = hasRow ? (_rows.Current.Line, _rows.Current.Cells.Length) : (Line, 0);
        return hasRow;
    }

    protected override ReadOnlySpan<char> Cell(int column) => (_rows.Current.Untrimmed ?? _rows.Current.Cells)[column];
}
