namespace Tailcut.Cli;

/// <summary>The analysis for a terminal or a pipe: the verdict first, then what it rests on.</summary>
internal sealed class TextReport(TextWriter output, bool mayStyle)
{
    private const int MostRows = 20;
    private const int LongestName = 32;
    private const string Indent = "  ";

    public void Write(Analysis analysis)
    {
        VerdictText finding = VerdictText.Of(analysis);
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

        if (analysis.Solvers is [var whole])
        {
            WriteDetails(whole);
        }
        else
        {
            WriteOverview("solver", analysis.Solvers, analysis.Solvers, subject => subject.Solver ?? "");
        }

        if (analysis.Solvers is [{ IsFamily: true }])
        {
            IEnumerable<AnalyzedRuns> rows =
                analysis.Instances.Length > MostRows ? analysis.ByInterest : analysis.Instances;
            WriteOverview("instance", analysis.Instances, rows, subject => subject.Instance!);
        }
    }

    // Names in a family tend to differ at their end.
    private static string Shorten(string name) => name.Length > LongestName ? $"…{name[^(LongestName - 1)..]}" : name;

    private void WriteDetails(AnalyzedRuns subject)
    {
        output.WriteLine();
        foreach ((string label, string text) in Figures.Facts(subject))
        {
            PlainText.Paragraph(output, text, label.PadRight(12));
        }

        foreach (TextTable table in Figures.Tables(subject))
        {
            Write(table);
        }

        if (Chart.Survival(subject) is { } chart)
        {
            output.WriteLine();
            Bold($"Share of {chart.Y.Title}, by {chart.X.Title}");
            TerminalPlot.Write(output, chart);
        }
    }

    private void WriteOverview(
        string kind, AnalyzedRuns[] all, IEnumerable<AnalyzedRuns> ordered, Func<AnalyzedRuns, string> nameOf)
    {
        string more = all.Length > MostRows
            ? $"{Words.Number(all.Length - MostRows)} more are in --html and --json. "
            : "";
        TextTable table = Figures.Overview($"{Words.Count(all.Length, kind)}: {Figures.Tally(all)}", kind,
            ordered.Take(MostRows), subject => Shorten(nameOf(subject)));
        Write(table with { Note = $"{more}To see one in full, add --{kind} NAME." });
    }

    private void Write(TextTable table)
    {
        output.WriteLine();
        Bold(table.Title);
        if (table.Rows.Length > 0)
        {
            PlainText.Table(output, table.Headings, table.Rows, Indent);
        }

        if (table.Note is not null)
        {
            PlainText.Paragraph(output, table.Note, Indent);
        }
    }

    private void Bold(string text) =>
        output.WriteLine(mayStyle ? $"\e[1m{PlainText.Safe(text)}\e[0m" : PlainText.Safe(text));
}
