namespace Tailcut.Records;

/// <summary>
/// The table of BenchExec's <c>table-generator</c>. It has a row for each task, and for each run set a group of columns
/// that starts with <c>status</c>. The rows above the header name each group's tool and run set.
/// </summary>
internal static class BenchExec
{
    public const string Name = "a table of BenchExec";

    private const string StatusHeading = "status";

    public static bool Recognises(List<Row> sample) => HeaderOf(sample) > 0;

    /// <summary>A row for each task and run set, with the first run set's columns.</summary>
    public static Rows Unfold(List<Row> sample, Rows rest)
    {
        int place = HeaderOf(sample);
        Row header = sample[place];
        int[] starts = [.. header.Cells.Index().Where(cell => IsStatus(cell.Item)).Select(cell => cell.Index)];
        string[] headings = header.Cells[starts[0]..(starts.Length > 1 ? starts[1] : header.Cells.Length)];
        string NameOf(int start) => string.Join(' ', sample[..place].Where(row => IsName(row[0]))
            .Select(row => row[start]).Where(name => name.Length > 0));
        string[] names = Array.ConvertAll(starts, NameOf);
        (string Name, int[] Columns)[] sets = [.. starts.Select((start, set) => (
            names.Count(names[set].Equals) > 1 ? $"{names[set]} ({set + 1})" : names[set],
            Array.ConvertAll(headings, heading => Array.IndexOf(header.Cells, heading, start))))];

        return new ListedRows(sample[(place + 1)..].Concat(rest.CopyAll())
            .SelectMany(row => sets.Where(set => row[set.Columns[0]].Length > 0).Select(set => new Row(
                row.Line,
                [string.Join(' ', row.Cells.Take(starts[0])).Trim(), set.Name, .. set.Columns.Select(at => row[at])])))
            .Prepend(new Row(header.Line, ["task", "solver", .. headings])));
    }

    private static int HeaderOf(List<Row> sample) =>
        sample.FindIndex(0, Math.Min(sample.Count, 50), row => row.Cells.Skip(1).Any(IsStatus)) is > 0 and var header
        && ColumnNames.Is(sample[header - 1][0], "runset") ? header : -1;

    private static bool IsStatus(string heading) => heading.Equals(StatusHeading, StringComparison.OrdinalIgnoreCase);

    private static bool IsName(string label) => ColumnNames.Is(label, "tool runset");
}
