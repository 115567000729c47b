using System.Text.Encodings.Web;

namespace Tailcut.Cli;

/// <summary>A verb's <c>--json</c> result: one object, with a version.</summary>
internal sealed class JsonFile : IDisposable
{
    private const int Version = 1;

    private readonly OutputFile _file;

    private JsonFile(string path) => _file = new OutputFile(path);

    public static JsonWriterOptions Layout => new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public bool IsStandardOutput => _file.IsStandardOutput;

    public static JsonFile? Named(string? path) => path is null ? null : new JsonFile(path);

    public void Write(Action<Utf8JsonWriter> writeFields) => _file.WriteWhole(() =>
    {
        using var json = new Utf8JsonWriter(_file, Layout);
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        writeFields(json);
        json.WriteEndObject();
        json.Flush();
        _file.Write("\n"u8);
    });

    public void Dispose() => _file.Dispose();
}
