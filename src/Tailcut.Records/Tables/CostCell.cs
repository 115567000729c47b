namespace Tailcut.Records;

/// <summary>
/// A cell of a cost column: <c>12.5</c>, <c>1:23.4</c>, <c>250 ms</c>, <c>1m23s</c>, <c>&gt;300</c>, <c>TIMEOUT</c>.
/// </summary>
/// <param name="Number">NaN if the cell holds none.</param>
/// <param name="IsSeconds">Whether the cell gave its own unit of time, and the number is now in seconds.</param>
/// <param name="Mark">What it shows of the decimal mark.</param>
/// <param name="Status">What it says of how the run ended.</param>
internal readonly record struct CostCell(double Number, bool IsSeconds, Mark Mark, Status Status)
{
    public bool HasNumber => !double.IsNaN(Number);

    public static bool IsNumber(string text) => TryParse(text, out CostCell cell) && cell.HasNumber;

    /// <summary>Whether the text is a cost, or stands for a run that has none.</summary>
    public static bool IsRun(string text) =>
        TryParse(text, out CostCell cell) && (cell.HasNumber || cell.Status != Status.Unstated);

    public static bool TryParse(ReadOnlySpan<char> text, out CostCell cell)
    {
        if (TryAmount(text, out cell))
        {
            return true;
        }

        Status status = text is [.., ')'] ? Status.Unstated : StatusWords.Of(text) ?? Status.Unstated;
        if (status > Status.Solved || StatusWords.IsBlank(text))
        {
            cell = new CostCell(double.NaN, false, Mark.None, status);
            return true;
        }

        status = text[0] is '>' or '≥' || text[^1] == '+' ? Status.CutOff : Status.Unstated;
        ReadOnlySpan<char> amount = text.TrimStart(">≥<≤=~≈+' ").TrimEnd("+ ");

        // R's lubridate writes "63s (~1.05 minutes)".
        amount = amount.IndexOf(" (~") is > 0 and var gloss ? amount[..gloss] : amount;

        // "TIMEOUT (300 s)", and "300 (timeout)".
        if (amount is [.., ')'] && amount.IndexOf('(') is > 0 and var open)
        {
            ReadOnlySpan<char> outer = amount[..open].Trim(), inner = amount[(open + 1)..^1].Trim();
            amount = StatusWords.Of(outer) is null ? outer : inner;
            if ((StatusWords.Of(outer) ?? StatusWords.Of(inner)) is not { } stated)
            {
                return false;
            }

            status = stated;
        }

        bool isAmount = TryAmount(amount, out cell);
        cell = cell with { Status = status };
        return isAmount;
    }

    private static bool TryAmount(ReadOnlySpan<char> text, out CostCell cell)
    {
        if (Numeral.TryParse(text, out double number, out Mark mark))
        {
            cell = new CostCell(number, false, mark, Status.Unstated);
            return true;
        }

        bool isTime = text.Contains(':') ? TryClock(text, out number, out mark) : TryUnits(text, out number, out mark);
        cell = new CostCell(number, true, mark, Status.Unstated);
        return isTime && double.IsFinite(number);
    }

    /// <summary>[[days-]hours:]minutes:seconds. Python, pandas and PostgreSQL write the days out.</summary>
    private static bool TryClock(ReadOnlySpan<char> text, out double seconds, out Mark mark)
    {
        (seconds, mark) = (0, Mark.None);
        int parts = text.Count(':') + 1;
        if (parts == 4 || (parts == 3 && text[..text.IndexOf(':')].ContainsAny("-. ")))
        {
            // Four parts are .NET's long form, days:hours:minutes:seconds.
            int end = parts == 4 ? text.IndexOf(':') : text[..text.IndexOf(':')].LastIndexOfAny("-. ");
            parts = 3;
            ReadOnlySpan<char> days = text[..end].TrimEnd(", ");
            days = days.IndexOf(" day") is > 0 and var word && days[word..] is " day" or " days" ? days[..word] : days;
            if (!Numeral.TryParse(days, out seconds, out _))
            {
                return false;
            }

            seconds *= 24;
            text = text[(end + 1)..];
        }

        int place = 0;
        foreach (Range range in text.Split(':'))
        {
            if (!Numeral.TryParse(text[range], out double part, out mark) || (place > 0 && part >= 60)
                || (++place < parts && mark != Mark.None))
            {
                return false;
            }

            seconds = Add(place == 1 ? seconds : seconds * 60, part);
        }

        mark = Closed(mark);
        return parts <= 3;
    }

    /// <summary>One or more numbers, each with a unit of time.</summary>
    private static bool TryUnits(ReadOnlySpan<char> text, out double seconds, out Mark mark)
    {
        (seconds, mark) = (0, Mark.None);
        const string OfR = "Time difference of ";
        text = text.StartsWith(OfR) ? text[OfR.Length..] : text;

        // In ISO 8601, as in P1DT2H3M, an M before the T would be a month.
        if (text is ['P', .. var period] && period.IndexOf('T') is >= 0 and var clock && !period[..clock].Contains('M'))
        {
            text = string.Concat(period[..clock], period[(clock + 1)..]);
        }

        int parts = 0;
        for (; !text.IsEmpty; parts++)
        {
            int unitStart = 0;
            while (unitStart < text.Length && (!char.IsLetter(text[unitStart]) || text[unitStart] is 'e' or 'E'))
            {
                unitStart++;
            }

            int unitEnd = unitStart;
            while (unitEnd < text.Length && char.IsLetter(text[unitEnd]))
            {
                unitEnd++;
            }

            if (Units.Time(text[unitStart..unitEnd]) is not { } scale
                || !Numeral.TryParse(text[..unitStart].Trim(), out double part, out mark))
            {
                return false;
            }

            seconds = Add(seconds, scale.Apply(part));
            text = text[unitEnd..].TrimStart(", ");
            text = text.StartsWith("and ") ? text[4..] : text;
        }

        mark = parts > 1 ? Closed(mark) : mark;
        return parts > 0;
    }

    // In decimal, 1:23.4 comes to the same double as 83.4.
    private static double Add(double sum, double part) =>
        sum == 0 || sum + part > 1e12 ? sum + part : (double)((decimal)sum + (decimal)part);

    private static Mark Closed(Mark mark) =>
        mark switch { Mark.OpenPoint => Mark.Point, Mark.OpenComma => Mark.Comma, _ => mark };
}
