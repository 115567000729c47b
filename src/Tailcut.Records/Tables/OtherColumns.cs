namespace Tailcut.Records;

/// <summary>
/// The columns of a table that have no known part to play. One of them may tell inputs or settings apart, and a quick
/// and a slow input taken as one look just like lucky and unlucky seeds.
/// </summary>
internal sealed class OtherColumns
{
    private const int MostColumns = 40, MostRows = 50_000;

    private readonly Layout _layout;
    private readonly List<int> _entries = [];
    private readonly (int Column, List<string> Values)[] _columns;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _texts =
        new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    public OtherColumns(Layout layout, IEnumerable<int> known)
    {
        _layout = layout;
        _columns = [.. layout.Columns.Except(known)
            .Where(column => !ColumnNames.FollowsFromRun(layout.Heading(column)))
            .Take(MostColumns).Select(column => (column, new List<string>()))];
    }

    public void Add(Rows row, int entry)
    {
        if (_columns.Length == 0 || _entries.Count == MostRows)
        {
            return;
        }

        _entries.Add(entry);
        foreach ((int column, List<string> values) in _columns)
        {
            _texts.Add(row[column]);
            values.Add(_texts.TryGetValue(row[column], out string? text) ? text : "");
        }
    }

    /// <summary>Stops if the advice hangs on whether a column tells inputs apart, unless the user has said.</summary>
    public void Check(FileRuns runs)
    {
        Entry[] entries = [.. _entries.Select(index => runs.Builder.Entries[index])];
        var spread = new SpreadCheck(
            [.. entries.Select(entry => (entry.Group, runs.Builder.ToRun(entry)))], runs.Builder.Unit!.Value);
        foreach ((int column, List<string> values) in _columns)
        {
            if (_layout.Instances is [] && !ColumnNames.NamesNoInput(_layout.Heading(column)) && AreFiles(values))
            {
                runs.Warn($"each row names another file in column {_layout.Describe(column)}, but all were read as "
                    + $"runs on one input. If those files are the inputs, add {Option([column])}.");
            }

            if (ClassesOf(column, values) is not { } classes || !spread.IsExplainedBy(classes))
            {
                continue;
            }

            string message = $"the costs differ mostly by column {_layout.Describe(column)}, so restarts may only seem "
                + $"to help. If it tells inputs or settings apart, add {Option([.. _layout.Instances, column])}.";
            if (runs.Options.InstanceColumn is null)
            {
                throw new InputException(
                    runs.File, $"{message} If it is a result of the run, add {Option(_layout.Instances)}.");
            }

            runs.Warn(message);
            return;
        }
    }

    private static bool AreFiles(List<string> values) => values.Count > 2
        && values.TrueForAll(value => Path.GetExtension(value) is ['.', var first, ..] && char.IsAsciiLetter(first))
        && values.Distinct().Count() == values.Count;

    private string Option(IEnumerable<int> columns) =>
        $"--instance-column {string.Join(',', columns.Select(_layout.NameForOption).DefaultIfEmpty("none"))}";

    /// <summary>A class for each run. Sizes that seldom repeat are put into ranges. Null if nothing repeats.</summary>
    private int[]? ClassesOf(int column, List<string> values)
    {
        string[] distinct = [.. values.Distinct()];
        int each = 1;
        if (2 * distinct.Length > values.Count)
        {
            if (!ColumnNames.IsSize(_layout.Heading(column)) || !distinct.All(CostCell.IsNumber))
            {
                return null;
            }

            each = Math.Max(2, (int)Math.Sqrt(distinct.Length) / 2);
            distinct = [.. distinct.OrderBy(value => CostCell.TryParse(value, out CostCell cell) ? cell.Number : 0)];
        }

        Dictionary<string, int> classOf =
            distinct.Index().ToDictionary(value => value.Item, value => value.Index / each);
        return [.. values.Select(value => classOf[value])];
    }
}
