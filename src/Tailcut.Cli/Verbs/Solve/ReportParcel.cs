using System.Text.Json;
using Tailcut.Processes.Sharing;
using Tailcut.Solvers.Problems;

namespace Tailcut.Cli;

/// <summary>A report as a folder, in which it travels from a worker to the submitter.</summary>
internal static class ReportParcel
{
    public static SolveReport Unpack(string parcel)
    {
        string[] cells = Cells.Split(File.ReadAllText(Path.Join(parcel, "report")));
        return new SolveReport((int?)Cells.NumberOrNull(cells[0]))
        {
            IsUnsatisfiable = bool.Parse(cells[1]),
            Summary = Cells.TextOrNull(cells[2]),
            Print = output => Copy(Path.Join(parcel, "output"), output),
            Fields = json =>
            {
                using JsonDocument fields = JsonDocument.Parse(File.ReadAllBytes(Path.Join(parcel, "fields")));
                foreach (JsonProperty field in fields.RootElement.EnumerateObject())
                {
                    json.WritePropertyName(field.Name);
                    json.WriteRawValue(field.Value.GetRawText(), skipInputValidation: true);
                }
            },
        };
    }

    /// <param name="report">The worker's.</param>
    /// <param name="printed">
    /// The file of its standard output, since some kinds print solutions as they find them.
    /// </param>
    /// <param name="parcel">An empty folder.</param>
    public static void Pack(SolveReport report, string printed, string parcel)
    {
        File.WriteAllText(
            Path.Join(parcel, "report"), Cells.Join(report.ExitCode, report.IsUnsatisfiable, report.Summary));

        using var output = new StreamWriter(Path.Join(parcel, "output")) { NewLine = "\n" };
        Copy(printed, output);
        report.Print?.Invoke(output);

        using FileStream file = File.Create(Path.Join(parcel, "fields"));
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        report.Fields?.Invoke(json);
        json.WriteEndObject();
    }

    private static void Copy(string path, TextWriter output)
    {
        using var text = new StreamReader(path);
        char[] block = new char[1 << 16];
        for (int length; (length = text.Read(block)) > 0;)
        {
            output.Write(block, 0, length);
        }
    }
}
