using System.Net;
using System.Text;

namespace Tailcut.Cli;

/// <summary>The analysis as one page that needs no script and no network. All text from a log is encoded.</summary>
internal sealed class HtmlReport(TextWriter page)
{
    // A section with plots takes some 30 kB, and one without them 3 kB.
    private const int MostPlotted = 300;
    private const int MostListed = 5000;

    private int _plots;

    /// <summary>With a section on watching, if there are rules to show. Any scores come first.</summary>
    /// <param name="analysis">The runs' lengths.</param>
    /// <param name="verdicts">Null for a page on the scores alone.</param>
    /// <param name="rules">What was learned from watched runs.</param>
    /// <param name="scores">What the runs' scores show.</param>
    public void Write(Analysis analysis, Verdicts? verdicts, RulesInWords? rules, ReportPart? scores = null)
    {
        WriteHead(analysis.Source);
        WriteFinding(scores?.Finding ?? verdicts!.Of(analysis), "h1");
        foreach (string warning in analysis.Warnings)
        {
            page.WriteLine($"<p class=\"warning\"><b>Warning:</b> {Text(warning)}</p>");
        }

        foreach (string reading in analysis.Readings.Take(LogSource.MostReadings))
        {
            page.WriteLine($"<p class=\"note\">Tailcut {Text(reading)}.</p>");
        }

        if (scores is not null)
        {
            WriteBody(scores, isFirstView: true);
        }

        if (verdicts is null)
        {
            page.WriteLine("</main>");
        }
        else
        {
            WriteLengths(analysis, verdicts, rules, needsFinding: scores is not null);
        }

        foreach ((int index, (string name, ReportPart part)) in (scores?.Details ?? []).Index())
        {
            page.WriteLine($"<section id=\"scores-{index + 1}\">\n<p class=\"source\">"
                + $"<a href=\"#top\">← All scores</a> · {Text(name)}</p>");
            WriteFinding(part.Finding, "h2");
            WriteBody(part, isFirstView: false);
            page.WriteLine("</section>");
        }

        page.WriteLine("</body>\n</html>");
    }

    /// <summary>A page on a dynamic policy alone.</summary>
    public void Write(string source, RulesInWords rules)
    {
        WriteHead(source);
        WriteRules(rules, "h1");
        page.WriteLine("</main>\n</body>\n</html>");
    }

    public static string Text(string text) => WebUtility.HtmlEncode(PlainText.Safe(text));

    private static string ClassOf(Verdict verdict) => Figures.Of(verdict).Replace(' ', '-');

    /// <summary>Opens a page, with more of a style sheet if it needs that.</summary>
    public void WriteHead(string source, string style = "")
    {
        page.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>Tailcut: {Text(source)}</title>
            <style>{HtmlStyle.Sheet}{style}</style>
            </head>
            <body>
            <main id="top">
            <p class="source">Tailcut · {Text(source)}</p>

            """);
    }

    /// <summary>Ends the page's first view, and adds the sections that it links to.</summary>
    private void WriteLengths(Analysis analysis, Verdicts verdicts, RulesInWords? rules, bool needsFinding)
    {
        if (needsFinding)
        {
            page.WriteLine("<div class=\"overview\">");
            WriteFinding(verdicts.Of(analysis), "h2");
            page.WriteLine("</div>");
        }

        if (analysis.Solvers is [var whole])
        {
            WritePlots(Chart.All(whole), areSavable: true);
            WriteDetails(whole);
        }
        else if (analysis.Comparison is { } comparison)
        {
            WriteComparison(comparison, new ComparisonFigures(comparison, verdicts.Commands));
        }

        if (rules is not null)
        {
            WriteRules(rules, "h2");
        }

        AnalyzedRuns[] solvers = analysis.Solvers.Length > 1 ? [.. analysis.Solvers.Take(MostListed)] : [];
        AnalyzedRuns[] instances = analysis.Solvers.Any(subject => subject.IsFamily)
            ? [.. analysis.ByInterest.Take(MostListed)]
            : [];
        WriteOverview("solver", solvers, analysis.Solvers);
        WriteOverview("instance", instances, analysis.Instances);
        page.WriteLine("</main>");
        WriteSections("solver", solvers, verdicts);
        WriteSections("instance", instances, verdicts);
    }

    private void WriteBody(ReportPart part, bool isFirstView)
    {
        WritePlots(part.Charts, areSavable: isFirstView);
        page.WriteLine("<div class=\"sheets scores\">");
        foreach (TextTable table in part.Tables)
        {
            WriteSheet(table, linkPrefix: isFirstView && part.Details.Any() ? "scores" : null);
        }

        page.WriteLine("</div>");
    }

    private void WriteRules(RulesInWords rules, string heading)
    {
        page.WriteLine("<div class=\"overview\">");
        WriteFinding(rules.VerdictText, heading);
        page.WriteLine("</div><div class=\"overview rules\">");
        WriteSheet(rules.Tree);
        page.WriteLine("</div>");
        WritePlots(rules.Leaves.Take(MostPlotted).Select(rules.ChartOf).OfType<Chart>());
        page.WriteLine("<div class=\"sheets\">");
        foreach (TextTable table in rules.Tables)
        {
            WriteSheet(table);
        }

        page.WriteLine("</div>");
    }

    private void WriteComparison(Comparison comparison, ComparisonFigures figures)
    {
        page.WriteLine($"<div class=\"comparison\"><h2>{Text(figures.Title)}</h2><p>{Text(figures.Summary)}</p>");
        page.Write(figures.Command is null ? "" : $"<pre><code>{Text(figures.Command)}</code></pre>\n");
        WritePlots(ComparisonCharts.All(comparison), areSavable: true);
        page.Write(comparison.Solvers.Length > 2
            ? "<p class=\"note\">The scatter plot shows the two best solvers, and the others up to "
                + $"{ComparisonCharts.MostSolvers}. To choose them, add --solver A,B.</p>\n"
            : "");
        WriteSheet(figures.Table(MostListed) with { Title = "Solved counts and PAR2" });
        page.WriteLine("</div>");
    }

    /// <summary>A link that saves a plot holds a second copy of it, so only the first page has such links.</summary>
    private void WritePlots(IEnumerable<Chart> charts, bool areSavable = false)
    {
        page.WriteLine("<div class=\"plots\">");
        foreach (Chart chart in charts)
        {
            string id = $"plot-{++_plots}";
            IEnumerable<string> legend = from curve in chart.Curves
                                         let style = curve.Style.ToString().ToLowerInvariant()
                                         select $"<li class=\"{style}\" style=\"--own:var(--{style})\">"
                                             + $"{Text(curve.Label)}</li>";
            page.WriteLine($"<figure><figcaption id=\"{id}\">{Text(chart.Title)}</figcaption>");
            page.WriteLine(SvgPlot.Draw(chart, id));
            page.WriteLine($"<ul class=\"legend\">{string.Concat(legend)}</ul>");
            page.WriteLine(areSavable
                ? $"<a download=\"{chart.FileName}\" href=\"data:image/svg+xml;base64,"
                    + Convert.ToBase64String(Encoding.UTF8.GetBytes(SvgPlot.Document(chart)))
                    + "\">Save as SVG</a></figure>"
                : "</figure>");
        }

        page.WriteLine("</div>");
    }

    private void WriteFinding(VerdictText finding, string heading)
    {
        page.WriteLine($"<div class=\"verdict {ClassOf(finding.Verdict)}\">\n"
            + $"<{heading}>{Text(finding.Headline)}</{heading}>\n<p>{Text(finding.Reason)}</p>");
        page.Write(finding.Command is null ? "" : $"<pre><code>{Text(finding.Command)}</code></pre>\n");
        page.WriteLine(finding.Remark is null ? "</div>" : $"<p class=\"note\">{Text(finding.Remark)}</p></div>");
    }

    private void WriteDetails(AnalyzedRuns subject)
    {
        IEnumerable<string> facts =
            Figures.Facts(subject).Select(fact => $"<dt>{fact.Label}</dt><dd>{Text(fact.Text)}</dd>");
        page.WriteLine($"<dl>{string.Concat(facts)}</dl>");
        page.WriteLine("<div class=\"sheets\">");
        foreach (TextTable table in Figures.Tables(subject))
        {
            WriteSheet(table);
        }

        page.WriteLine("</div>");
    }

    private void WriteOverview(string kind, AnalyzedRuns[] listed, AnalyzedRuns[] all)
    {
        if (listed.Length > 0)
        {
            TextTable table = Figures.Overview(Figures.Tally(kind, all), kind, listed, subject => subject.Name);
            string? note = all.Length > listed.Length
                ? $"These are the first {Words.Number(listed.Length)}; --json has them all."
                : null;
            page.WriteLine($"<div class=\"overview\" id=\"{kind}s\">");
            WriteSheet(table with { Note = note }, linkPrefix: kind);
            page.WriteLine("</div>");
        }
    }

    private void WriteSections(string kind, AnalyzedRuns[] subjects, Verdicts verdicts)
    {
        foreach ((int index, AnalyzedRuns subject) in subjects.Index())
        {
            page.WriteLine($"<section id=\"{kind}-{index + 1}\">\n<p class=\"source\">"
                + $"<a href=\"#{kind}s\">← All {kind}s</a> · {Text(subject.Name)}</p>");
            WriteFinding(verdicts.Of(subject), "h2");
            WritePlots(index < MostPlotted ? Chart.All(subject) : []);
            WriteDetails(subject);
            page.WriteLine(index < MostPlotted || subject.Runs.Count == 1
                ? "</section>"
                : $"<p class=\"note\">For its plots, add --{kind} NAME.</p></section>");
        }
    }

    /// <param name="table">What to show.</param>
    /// <param name="linkPrefix">If given, row N links to the section PREFIX-N.</param>
    private void WriteSheet(TextTable table, string? linkPrefix = null)
    {
        page.WriteLine(
            $"<div class=\"sheet\"><h2>{Text(table.Title)}</h2><div class=\"scroll\" tabindex=\"0\"><table>");
        string headings = string.Concat(table.Headings.Select(heading => $"<th scope=\"col\">{Text(heading)}</th>"));
        page.WriteLine($"<thead><tr>{headings}</tr></thead>");
        foreach ((int index, string[] row) in table.Rows.Index())
        {
            string cells = string.Concat(row.Skip(1).Select(cell => $"<td>{Text(cell)}</td>"));
            string name = linkPrefix is null
                ? Text(row[0])
                : $"<a href=\"#{linkPrefix}-{index + 1}\">{Text(row[0])}</a>";
            page.WriteLine($"<tr><th scope=\"row\">{name}</th>{cells}</tr>");
        }

        page.WriteLine(
            $"</table></div>{(table.Note is null ? "" : $"<p class=\"note\">{Text(table.Note)}</p>")}</div>");
    }
}
