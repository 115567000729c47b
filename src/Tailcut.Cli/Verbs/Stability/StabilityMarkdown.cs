namespace Tailcut.Cli;

/// <summary>The verdicts as Markdown, for the summary of a CI job. Names and commands stay text.</summary>
internal static class StabilityMarkdown
{
    // GitHub refuses a summary of more than 1 MiB.
    private const int MostListed = 500;
    private const int MostExplained = 50;

    public static void Write(TextWriter output, StabilityReport report)
    {
        string[] headings = report.Headings;
        output.WriteLine($"### Stability of {Code(report.Source)}\n\n{report.Summary}\n");
        output.WriteLine($"| {string.Join(" | ", headings)} |");
        output.WriteLine($"|---|---|{string.Concat(headings.Skip(2).Select(_ => "--:|"))}");
        foreach (StabilityRow row in report.Rows.Take(MostListed))
        {
            string verdict = row.Fails ? $"**{row.Verdict}**" : row.Verdict;
            IEnumerable<string> figures = report.CellsOf(row).Skip(2).Select(cell => Escape(cell, " /-%.,:"));
            output.WriteLine($"| {Code(row.Name)} | {verdict} | {string.Join(" | ", figures)} |");
        }

        if (report.Rows.Length > MostListed)
        {
            output.WriteLine($"\nThese are the worst {MostListed}.");
        }

        foreach (StabilityRow row in report.Rows.Where(row => row.Input.IsUnreliable).Take(MostExplained))
        {
            output.WriteLine($"\n{Code(row.Name)} is {StabilityReport.Explain(row)}\n");
            foreach ((string words, string? command) in report.SeedsOf(row.Input))
            {
                output.WriteLine($"- {Escape(words, " .,()")}{(command is null ? "" : $": {Code(command)}")}");
            }
        }
    }

    // Renderers disagree on bars and backslashes between backticks, but all of them know character references.
    private static string Code(string text) =>
        text != "" && !text.Any(letter => char.IsControl(letter) || "`|\\<>&".Contains(letter))
            ? $"`{text}`"
            : $"<code>{Escape(text, " ./=-")}</code>";

    private static string Escape(string text, string harmless) => string.Concat(PlainText.Safe(text).Select(letter =>
        char.IsAscii(letter) && !char.IsLetterOrDigit(letter) && !harmless.Contains(letter)
            ? $"&#{(int)letter};"
            : letter.ToString()));
}
