namespace Tailcut.Cli;

/// <summary>The files that <c>stability</c> writes. They are tried before the work, and written after it.</summary>
internal sealed class StabilityOutputs : IDisposable
{
    private static readonly (Option<string?> Option, Action<TextWriter, StabilityReport> Write)[] Formats =
    [
        (Flag.Output("--junit", "Write the verdicts as JUnit XML, one test for each input."), StabilityJUnit.Write),
        (Flag.Output("--markdown", "Write them as Markdown, for the summary of a CI job."), StabilityMarkdown.Write),
        (Flag.Output("--html", "Write them as one self-contained page."), StabilityPage.Write),
    ];

    private readonly Call _call;
    private readonly OutputFile?[] _files;

    public StabilityOutputs(Call call)
    {
        _call = call;
        _files = Array.ConvertAll(Formats, format => OutputFile.Named(call.Destination(format.Option)));
    }

    public static IEnumerable<Option> All => Formats.Select(format => format.Option);

    public void Write(StabilityReport report)
    {
        // The terminal comes first, so that a file which cannot be written does not cost the verdicts.
        if (!Outputs.TakeStandardOutput(_call.Arguments))
        {
            OutputFile.Print(report.WriteText);
        }

        _call.WriteJson(report.WriteJson);
        foreach ((int format, OutputFile? file) in _files.Index())
        {
            file?.WriteText(writer => Formats[format].Write(writer, report));
        }
    }

    public void Dispose() => Array.ForEach(_files, file => file?.Dispose());
}
