namespace Tailcut.Cli;

/// <summary>The verdicts as a page in the style of the other reports. All of a user's text is encoded.</summary>
internal static class StabilityPage
{
    private const int MostListed = 5000;
    private const int ChanceColumn = 3;

    private const string Style = """
        .stability { margin-top: 2rem; }
        .stability th:first-child { min-width: 8rem; overflow-wrap: anywhere; }
        .fails td:nth-child(2) { color: var(--fit); font-weight: 600; }
        .chance { display: inline-block; position: relative; width: 6rem; height: .6rem; margin-left: .6rem;
          background: var(--grid); }
        .chance i { position: absolute; top: 0; bottom: 0; background: var(--data); }

        """;

    public static void Write(TextWriter page, StabilityReport report)
    {
        (int Place, StabilityRow Row)[] listed = [.. report.Rows.Take(MostListed).Index()];
        new HtmlReport(page).WriteHead($"stability of {report.Source}", Style);
        string colour = report.Failures > 0 ? "fit" : "cutoff";
        page.WriteLine($"<div class=\"verdict\" style=\"border-color: var(--{colour})\">"
            + $"<h1>{Text(report.Summary)}</h1></div>");
        page.WriteLine("<div class=\"scroll stability\"><table>\n<thead><tr>"
            + string.Concat(report.Headings.Select(heading => $"<th scope=\"col\">{heading}</th>")) + "</tr></thead>");
        foreach ((int place, StabilityRow row) in listed)
        {
            IEnumerable<string> cells = report.CellsOf(row).Index().Skip(1).Select(cell =>
                $"<td>{Text(cell.Item)}{(cell.Index == ChanceColumn ? Bar(row.Input.Count.Chance) : "")}</td>");
            page.WriteLine($"<tr{(row.Fails ? " class=\"fails\"" : "")}><th scope=\"row\">"
                + $"<a href=\"#input-{place + 1}\">{Text(row.Name)}</a></th>{string.Concat(cells)}</tr>");
        }

        string rest = report.Rows.Length > MostListed ? $" These are the worst {Words.Number(MostListed)}." : "";
        page.WriteLine("</table></div>\n<p class=\"note\">The chance is a 90 % interval for the share of seeds that "
            + $"succeed. The least, median and most are the costs of those that did.{rest}</p>\n</main>");
        Array.ForEach(listed, entry => WriteSection(page, report, entry.Place, entry.Row));
        page.WriteLine("</body>\n</html>");
    }

    private static string Text(string text) => HtmlReport.Text(text);

    private static string Bar(Interval chance) => "<span class=\"chance\">"
        + $"<i style=\"left: {(int)(100 * chance.Low)}%; right: {(int)(100 * (1 - chance.High))}%\"></i></span>";

    private static void WriteSection(TextWriter page, StabilityReport report, int place, StabilityRow row)
    {
        page.WriteLine($"<section id=\"input-{place + 1}\">");
        page.WriteLine("<p class=\"source\"><a href=\"#top\">← All inputs</a></p>");
        page.WriteLine($"<div class=\"verdict\"><h2>{Text(row.Name)}</h2><p>{Text(StabilityReport.Explain(row))}</p>");
        foreach ((string words, string? command) in report.SeedsOf(row.Input))
        {
            page.WriteLine($"<p>{Text(words)}</p>");
            page.Write(command is null ? "" : $"<pre><code>{Text(command)}</code></pre>\n");
        }

        page.WriteLine("</div>\n</section>");
    }
}
