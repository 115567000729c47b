using System.Text;

namespace Tailcut.Records;

/// <summary>
/// Weka's ARFF, in which ASlib keeps <c>algorithm_runs.arff</c>, as a table with its attributes for a header.
/// </summary>
internal static class Arff
{
    private const string Attribute = "@attribute";

    public static IEnumerable<Row> Rows(TextReader text, string file)
    {
        List<string> names = [];
        bool inData = false;
        long number = 0;
        while (text.ReadLine()?.Trim() is { } line)
        {
            number++;
            if (line is "" or ['%', ..])
            {
                continue;
            }

            if (inData)
            {
                yield return line[0] != '{'
                    ? new Row(number, Split(line, ","))
                    : throw new InputException(
                        file, number, "sparse ARFF rows are not read. Write every value of each row.");
            }
            else if (line.StartsWith(Attribute, StringComparison.OrdinalIgnoreCase))
            {
                names.Add(Split(line[Attribute.Length..].TrimStart(), " \t")[0]);
            }
            else if (line.StartsWith("@data", StringComparison.OrdinalIgnoreCase))
            {
                inData = true;
                yield return new Row(number, [.. names]);
            }
        }
    }

    /// <summary>A value may stand in single or double quotes, inside which a backslash escapes.</summary>
    private static string[] Split(string line, string separators)
    {
        List<string> cells = [];
        var cell = new StringBuilder();
        char quote = '\0';
        for (int index = 0; index < line.Length; index++)
        {
            char letter = line[index];
            if (quote == '\0' && separators.Contains(letter, StringComparison.Ordinal))
            {
                cells.Add(cell.ToString());
                cell.Clear();
            }
            else if (letter == quote || (quote == '\0' && cell.Length == 0 && letter is '\'' or '"'))
            {
                quote = letter == quote ? '\0' : letter;
            }
            else if (cell.Length > 0 || letter != ' ')
            {
                cell.Append(quote != '\0' && letter == '\\' && index + 1 < line.Length ? line[++index] : letter);
            }
        }

        return [.. cells, cell.ToString()];
    }
}
