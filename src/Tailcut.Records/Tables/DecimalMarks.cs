using System.Globalization;

namespace Tailcut.Records;

/// <summary>Decides from all of a file's numbers whether 1,234 or 1.234 is a thousand and more.</summary>
internal sealed class DecimalMarks(string file, char? given)
{
    private const Mark Neither = (Mark)byte.MaxValue;

    private readonly (long Line, string? Text)[] _first = new (long, string?)[(int)Mark.OpenComma + 1];

    /// <summary>The table's separator: semicolons go with decimal commas, and commas with points.</summary>
    public char Separator { get; set; }

    /// <summary>Whether the costs are counts, which have no fractions.</summary>
    public bool AreCounts { get; set; }

    public static double AsThousands(double value) =>
        double.Parse((value * 1000).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public void See(Mark mark, ReadOnlySpan<char> text, long line)
    {
        if (!Saw(mark))
        {
            _first[(int)mark] = (line, text.ToString());
        }
    }

    /// <summary>Which of the two ambiguous marks groups thousands in this file, if either does.</summary>
    public Mark Thousands()
    {
        (bool point, bool comma) = given is null ? (Saw(Mark.Point), Saw(Mark.Comma)) : (given == '.', given == ',');
        if (point != comma)
        {
            return point ? Mark.OpenComma : Mark.OpenPoint;
        }

        if (Saw(Mark.OpenComma))
        {
            return point || Saw(Mark.OpenPoint) ? throw Ambiguous(Mark.OpenComma)
                : AreCounts ? Mark.OpenComma
                : Separator == ';' ? Neither
                : throw Ambiguous(Mark.OpenComma);
        }

        bool mayGroup = point || (Separator == ';' && AreCounts) || (Separator != ',' && AreCounts && Saw(Mark.None));
        return Saw(Mark.OpenPoint) && mayGroup ? throw Ambiguous(Mark.OpenPoint) : Neither;
    }

    private bool Saw(Mark mark) => _first[(int)mark].Text is not null;

    private InputException Ambiguous(Mark mark) => new(
        file,
        _first[(int)mark].Line,
        $"'{_first[(int)mark].Text}' is ambiguous: its {(mark == Mark.OpenComma ? "comma" : "point")} may mark "
            + "decimals or thousands. Say which mark is the decimal one, with --decimal comma or --decimal point.");
}
