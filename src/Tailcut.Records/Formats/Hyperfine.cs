using System.Text.Json;

namespace Tailcut.Records;

/// <summary>
/// What <c>hyperfine --export-json</c> writes, or a bare JSON array of numbers. Each command is an instance, except
/// that commands which differ only in their seed are runs on one.
/// </summary>
internal static class Hyperfine
{
    public static void Read(TextReader text, FileRuns runs)
    {
        using JsonDocument document = Parse(text, runs.File);
        try
        {
            Read(document.RootElement, runs);
        }
        catch (InvalidOperationException)
        {
            // The parser leaves escapes to be checked when their text is asked for.
            throw new InputException(runs.File, @"a \u escape in this JSON is half of a character. Export it again.");
        }
    }

    private static void Read(JsonElement root, FileRuns runs)
    {
        if (root.ValueKind == JsonValueKind.Array
            && root.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Number))
        {
            TableReader.Read(
                new ListedRows(root.EnumerateArray().Select(item => new Row(1, [item.GetRawText()]))), runs);
            return;
        }

        bool isWanted = runs.Builder.Accepts(CostUnit.Seconds, runs.File, 1);
        JsonElement[] results = isWanted ? List(root, "results") ?? throw UnknownShape(runs) : [];
        (runs.Format, runs.Sources) = ("hyperfine's results", "instance from the command without its seed");
        foreach ((JsonElement result, string name) in results.Zip(InstancesOf(results)))
        {
            JsonElement[] times = List(result, "times") ?? throw UnknownShape(runs);
            JsonElement[]? exitCodes = List(result, "exit_codes");
            if (exitCodes is not null && exitCodes.Length != times.Length)
            {
                throw new InputException(runs.File,
                    $"a result has {times.Length} times but {exitCodes.Length} exit codes. Export it again.");
            }

            string instance = runs.Options.InstanceColumn == "none" ? "" : name;
            for (int run = 0; run < times.Length; run++)
            {
                runs.Add(new Entry
                {
                    Cost = Numeral.TryParse(times[run].ToString(), out double time, out _)
                        ? time
                        : throw new InputException(runs.File,
                            $"{Excerpt.Of(times[run].GetRawText())} in 'times' is not a number of seconds."),
                    Group = runs.Builder.GroupOf(instance, ""),
                    Status = exitCodes is null ? Status.Unstated : StatusOf(exitCodes[run], runs.Options),
                });
            }
        }
    }

    private static JsonDocument Parse(TextReader text, string file)
    {
        try
        {
            return JsonDocument.Parse(
                text.ReadToEnd(), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException exception)
        {
            throw new InputException(file, (exception.LineNumber ?? 0) + 1,
                "this is not one whole JSON document. Of JSON, only what hyperfine --export-json writes is read.");
        }
    }

    private static JsonElement? Member(JsonElement parent, string name) => parent.ValueKind == JsonValueKind.Object
        ? parent.EnumerateObject().Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(member => (JsonElement?)member.Value).FirstOrDefault()
        : null;

    private static JsonElement[]? List(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : null;

    // The code is null when a signal ended the run.
    private static Status StatusOf(JsonElement exitCode, LogOptions options) => StatusWords.Given(
        StatusWords.Code(exitCode.ToString()) is { } code ? StatusWords.OfExitCode(code) : Status.Unsolved,
        exitCode.ToString(),
        options.SolvedStatuses)!.Value;

    /// <summary>A command that was given a name hides its parameters, so those that it lacks are added.</summary>
    private static IEnumerable<string> InstancesOf(JsonElement[] results) => SeededCommands.Of(
        Array.ConvertAll(results, result =>
        {
            string command = Member(result, "command")?.ToString().Trim() ?? "";
            JsonProperty[] parameters = Member(result, "parameters") is { ValueKind: JsonValueKind.Object } all
                ? [.. all.EnumerateObject()]
                : [];
            ILookup<bool, JsonProperty> isSeed =
                parameters.ToLookup(one => one.Name.Contains("seed", StringComparison.OrdinalIgnoreCase));
            IEnumerable<string> hidden = isSeed[false]
                .Where(one => !command.Contains(one.Value.ToString(), StringComparison.Ordinal))
                .Select(one => $"{one.Name}={one.Value}");
            return (string.Join(' ', hidden.Prepend(command)),
                isSeed[true].Select(one => one.Value.ToString()).FirstOrDefault());
        }),
        mayGuess: false).Select(shape => shape.Text);

    private static InputException UnknownShape(FileRuns runs) => new(
        runs.File,
        "this JSON has no 'results' with the 'times' of each run, as hyperfine 1.x writes with --export-json. Export "
            + "it so, or save the runs as CSV.");
}
