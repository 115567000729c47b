using System.Globalization;
using System.Text.RegularExpressions;

namespace Tailcut.Records;

/// <summary>Text with a row on each line: CSV and its kin, columns set apart by spaces, or a bare list.</summary>
internal static partial class DelimitedText
{
    private const string Separators = "\t;|,";
    private const char OneColumn = '\n';
    private const char Spaces = ' ';

    /// <param name="text">The whole file.</param>
    /// <param name="lines">Its first lines that are not blank.</param>
    /// <param name="runs">Takes the runs.</param>
    public static void Read(TextReader text, string[] lines, FileRuns runs)
    {
        string[] sample = [.. lines.Where(line => !Row.IsCommentStart(line)).Take(Rows.SampleRows)];

        // If nothing but the header is left, it is the instances' names that start with '#'.
        sample = sample.Any(line => line.Any(char.IsAsciiDigit)) ? sample : [.. lines.Take(Rows.SampleRows)];
        char separator = DeclaredSeparator(lines) ?? FindSeparator(sample);
        runs.Marks.Separator = separator;

        // Beside commas, a cell more in each row is more likely a decimal comma, unless it is quoted as R quotes it.
        runs.MayHaveRowNames = separator != ',' || sample.Skip(1).All(line => line[0] == '"');
        if (sample is [var only]
            && only.Split([separator, Spaces], StringSplitOptions.RemoveEmptyEntries) is { Length: > 2 } items
            && items.All(CostCell.IsRun) && runs.Options.CostColumn is null)
        {
            ReadAs(line => Split(line, [separator, Spaces]).Select(cell => new Row(line.Line, [cell])));
        }
        else if (separator == OneColumn)
        {
            ReadAs(line => [line[0] is ['"', .. var inner, '"'] ? new Row(line.Line, [inner]) : line]);
        }
        else if (separator == Spaces)
        {
            ReadAs(line => [new Row(line.Line, JoinUnits(SplitAtSpaces(line)))]);
        }
        else
        {
            // Tools that never quote, such as sacct, still have quotes inside their cells.
            bool hasQuotes = separator is ',' or ';'
                || lines.Any(line => line[0] == '"' || line.Contains($"{separator}\"", StringComparison.Ordinal));
            using var rows = new SeparatedRows(text, separator, hasQuotes, runs.File);
            TableReader.Read(rows, runs);
        }

        void ReadAs(Func<Row, IEnumerable<Row>> rowsOfLine) =>
            TableReader.Read(new ListedRows(Lines(text).SelectMany(rowsOfLine)), runs);
    }

    /// <summary>The separator that a first line names for Excel, as in <c>sep=;</c>.</summary>
    private static char? DeclaredSeparator(string[] lines) =>
        lines.FirstOrDefault()?.Trim('"').ToLowerInvariant() is ['s', 'e', 'p', '=', var declared, ..]
        && Separators.Contains(declared, StringComparison.Ordinal)
            ? declared
            : null;

    private static char FindSeparator(string[] lines)
    {
        // A header is the surest sign. Titles come first, so failing that, the later lines show the shape best.
        string[] body = lines[Math.Min(lines.Length / 2, 50)..];
        bool HeadsTable(char separator) => lines.Take(50).Zip(lines.Skip(1)).Any(pair =>
            HasOutsideQuotes(pair.First, separator) && pair.Second.Contains(separator, StringComparison.Ordinal)
            && pair.First.Split(separator)
                .Any(cell => ColumnNames.CostRank(cell) >= 5 && !cell.Any(Separators.Contains)));
        bool SplitsBody(char separator) => 2 * body.Count(line => HasOutsideQuotes(line, separator)) > body.Length
            && !(separator == ',' && HasDecimalCommas(lines, body));
        char found = Separators.Where(HeadsTable).Concat(Separators.Where(SplitsBody)).FirstOrDefault();
        if (found != default)
        {
            return found;
        }

        return 2 * body.Count(line => CostCell.TryParse(line.Trim().Trim('"'), out _)
            || !line.Trim().Contains(Spaces, StringComparison.Ordinal)) > body.Length
            ? OneColumn
            : Spaces;
    }

    private static bool HasOutsideQuotes(string line, char separator) =>
        line.Split('"').Where((_, part) => part % 2 == 0)
            .Any(part => part.Contains(separator, StringComparison.Ordinal));

    /// <summary>Whether lines such as 12,5 are one number each, and not a run's number and its cost.</summary>
    private static bool HasDecimalCommas(string[] lines, string[] body)
    {
        string? heading = lines.TakeWhile(line => !CostCell.IsRun(line.Trim())).LastOrDefault();
        bool isNumbered = body.Length > 2
            && body.Zip(body.Skip(1)).All(pair => Leading(pair.Second) == Leading(pair.First) + 1);
        return heading?.Contains(',', StringComparison.Ordinal) != true && !isNumbered
            && body.All(line => CostCell.TryParse(line.Trim(), out CostCell cell) && cell.Mark != Mark.Point);
    }

    private static long? Leading(string line) =>
        long.TryParse(line.Split(',')[0], CultureInfo.InvariantCulture, out long number) ? number : -1;

    private static IEnumerable<Row> Lines(TextReader text)
    {
        long number = 0;
        while (text.ReadLine() is { } line)
        {
            yield return new Row(++number, [line.Trim().TrimEnd('\u001A')]);
        }
    }

    private static string[] Split(Row row, char[] separators) => row.IsComment
        ? row.Cells
        : [.. row[0].Split(separators, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];

    private static string[] SplitAtSpaces(Row row) =>
        row.IsComment && row[0] is not ['#', not (' ' or '#'), ..]
            ? row.Cells
            : [.. SpacedCell().Matches(row[0]).Select(cell => cell.Value.Trim('"'))];

    [GeneratedRegex("""(?:"[^"]*"|\d+ days?,? \d+:\S+)(?=\s|$)|\S+""")]
    private static partial Regex SpacedCell();

    /// <summary>Keeps "250 ms" and "time (s)" in one cell.</summary>
    private static string[] JoinUnits(string[] cells)
    {
        List<string> joined = [];
        foreach (string cell in cells)
        {
            if (joined.Count > 0 && Units.Time(cell.AsSpan().Trim("()[]")) is not null
                && (cell[0] is '(' or '[' || char.IsAsciiDigit(joined[^1].LastOrDefault())))
            {
                joined[^1] += " " + cell;
            }
            else
            {
                joined.Add(cell);
            }
        }

        return [.. joined];
    }
}
