namespace Tailcut.Cli;

/// <summary>The analysis for a terminal or a pipe: the verdict first, then what it rests on.</summary>
internal sealed class TextReport(TextWriter output, bool mayStyle)
{
    private const int MostRows = 20;
    private const string Indent = "  ";

    /// <summary>Any scores come first. With no verdicts, they stand alone.</summary>
    public void Write(Analysis analysis, Verdicts? verdicts, ReportPart? scores)
    {
        if (scores is not null)
        {
            Write(scores);
        }

        if (verdicts is not null)
        {
            output.Write(scores is null ? "" : "\n");
            Write(analysis, verdicts);
        }
    }

    private void Write(Analysis analysis, Verdicts verdicts)
    {
        WriteFinding(verdicts.Of(analysis));
        if (analysis.Solvers is [var whole])
        {
            WriteDetails(whole);
        }
        else
        {
            WriteOverview("solver", analysis.Solvers, analysis.Solvers, subject => subject.Solver ?? "");
        }

        if (analysis.Comparison is { } comparison)
        {
            var figures = new ComparisonFigures(comparison, verdicts.Commands);
            TextTable table = figures.Table(MostRows);
            Array.ForEach(table.Rows, row => row[0] = Figures.Shorten(row[0], 24));
            Write(table);
            output.WriteLine();
            PlainText.Paragraph(output, figures.Summary);
            output.Write(figures.Command is null ? "" : $"\n{Indent}{PlainText.Safe(figures.Command)}\n");
        }

        if (analysis.Solvers is [{ IsFamily: true }] || analysis.Solvers.Any(solver => solver.GainsOnlyApart))
        {
            IEnumerable<AnalyzedRuns> rows =
                analysis.Instances.Length > MostRows ? analysis.ByInterest : analysis.Instances;
            WriteOverview(
                "instance", analysis.Instances, rows, one => analysis.Solvers.Length > 1 ? one.Name : one.Instance!);
        }
    }

    private void Write(ReportPart part)
    {
        WriteFinding(part.Finding);
        Array.ForEach(part.Tables, Write);
        if (part.Charts is [var chart, ..])
        {
            output.WriteLine();
            Bold($"{chart.Title}, by {chart.X.Title}");
            TerminalPlot.Write(output, chart);
        }
    }

    private void WriteFinding(VerdictText finding)
    {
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
    }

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
        TextTable table = Figures.Overview(
            Figures.Tally(kind, all), kind, ordered.Take(MostRows), subject => Figures.Shorten(nameOf(subject)));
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
