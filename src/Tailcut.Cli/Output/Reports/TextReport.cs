namespace Tailcut.Cli;

/// <summary>The analysis for a terminal or a pipe: the verdict first, then what it rests on.</summary>
internal sealed class TextReport(TextWriter output, bool mayStyle)
{
    private const int MostRows = 20;
    private const int LongestName = 32;
    private const string Indent = "  ";

    public void Write(Analysis analysis)
    {
        Finding finding = Finding.Of(analysis);
        Bold(finding.Headline);
        PlainText.Paragraph(output, finding.Reason);
        if (finding.Command is not null)
        {
            output.WriteLine($"\n{Indent}{PlainText.Safe(finding.Command)}");
        }

        if (finding.Remark is not null)
        {
            output.WriteLine();
            PlainText.Paragraph(output, finding.Remark);
        }

        if (analysis.Wholes is [var whole])
        {
            WriteDetails(whole);
        }
        else
        {
            WriteOverview("solver", analysis.Wholes, analysis.Wholes, subject => subject.Solver ?? "");
        }

        if (analysis.Wholes is [{ IsFamily: true }])
        {
            IEnumerable<Subject> rows = analysis.Instances.Length > MostRows ? analysis.ByInterest : analysis.Instances;
            WriteOverview("instance", analysis.Instances, rows, subject => subject.Instance!);
        }
    }

    // Names in a family tend to differ at their end.
    private static string Shorten(string name) => name.Length > LongestName ? $"…{name[^(LongestName - 1)..]}" : name;

    private void WriteDetails(Subject subject)
    {
        output.WriteLine();
        foreach ((string label, string text) in Figures.Facts(subject))
        {
            PlainText.Paragraph(output, text, label.PadRight(12));
        }

        foreach (Sheet sheet in Figures.Sheets(subject))
        {
            Write(sheet);
        }

        if (Chart.Survival(subject) is { } chart)
        {
            output.WriteLine();
            Bold($"Share of {chart.Y.Title}, by {chart.X.Title}");
            TerminalPlot.Write(output, chart);
        }
    }

    private void WriteOverview(string kind, Subject[] all, IEnumerable<Subject> ordered, Func<Subject, string> nameOf)
    {
        string more = all.Length > MostRows
            ? $"{Words.Number(all.Length - MostRows)} more are in --html and --json. "
            : "";
        Sheet sheet = Figures.Overview($"{Words.Count(all.Length, kind)}: {Figures.Tally(all)}", kind,
            ordered.Take(MostRows), subject => Shorten(nameOf(subject)));
        Write(sheet with { Note = $"{more}To see one in full, add --{kind} NAME." });
    }

    private void Write(Sheet sheet)
    {
        output.WriteLine();
        Bold(sheet.Title);
        if (sheet.Rows.Length > 0)
        {
            PlainText.Table(output, sheet.Headings, sheet.Rows, Indent);
        }

        if (sheet.Note is not null)
        {
            PlainText.Paragraph(output, sheet.Note, Indent);
        }
    }

    private void Bold(string text) =>
        output.WriteLine(mayStyle ? $"\e[1m{PlainText.Safe(text)}\e[0m" : PlainText.Safe(text));
}
