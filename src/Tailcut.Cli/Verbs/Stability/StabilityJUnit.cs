using System.Xml;

namespace Tailcut.Cli;

/// <summary>The verdicts as JUnit XML. Inputs that fail the build are failures; undecided ones are skipped.</summary>
internal static class StabilityJUnit
{
    public static void Write(TextWriter output, StabilityReport report)
    {
        using (var xml = XmlWriter.Create(output, new XmlWriterSettings { Indent = true, NewLineChars = "\n" }))
        {
            foreach (string element in (string[])["testsuites", "testsuite"])
            {
                xml.WriteStartElement(element);
                xml.WriteAttributeString("name", Text($"stability of {report.Source}"));
                xml.WriteAttributeString("tests", XmlConvert.ToString(report.Rows.Length));
                xml.WriteAttributeString("failures", XmlConvert.ToString(report.Failures));
                xml.WriteAttributeString("errors", "0");
            }

            xml.WriteAttributeString("skipped", XmlConvert.ToString(report.Rows.Count(IsSkipped)));
            Array.ForEach(report.Rows, row => WriteCase(xml, report, row));
            xml.WriteEndDocument();
        }

        output.WriteLine();
    }

    private static bool IsSkipped(StabilityRow row) => row.Input.Verdict == StabilityVerdict.Undecided;

    private static void WriteCase(XmlWriter xml, StabilityReport report, StabilityRow row)
    {
        string explanation = StabilityReport.Explain(row);
        string seeds = string.Concat(report.SeedsOf(row.Input)
            .Select(seed => $"\n{Text(seed.Command is null ? seed.Words : $"{seed.Words}: {seed.Command}")}"));
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("classname", "stability");
        xml.WriteAttributeString("name", Text(row.Name));
        xml.WriteAttributeString(
            "time", FormattableString.Invariant($"{(report.Unit.IsTime ? row.Input.Cost : 0):F3}"));
        xml.WriteStartElement(row.Fails ? "failure" : IsSkipped(row) ? "skipped" : "system-out");
        if (row.Fails)
        {
            xml.WriteAttributeString("type", StabilityJson.WordFor(row.Input.Verdict));
        }

        if (row.Fails || IsSkipped(row))
        {
            xml.WriteAttributeString("message", explanation);
        }

        xml.WriteString(explanation + seeds);
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    // XML cannot hold control characters, halves of surrogate pairs, or the last two characters of the first plane.
    private static string Text(string text) => string.Concat(
        PlainText.Safe(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? "?" : rune.ToString()));
}
