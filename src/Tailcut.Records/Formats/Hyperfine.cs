using System.Text.Json;

namespace Tailcut.Records;

/// <summary>
/// What <c>hyperfine --export-json</c> writes, or a bare JSON array of numbers. Each command is an instance, except
/// that commands which differ only in a parameter named like "seed" are runs on one.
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

        Dictionary<string, string> instances = [];
        bool isWanted = runs.Builder.Accepts(CostUnit.Seconds, runs.File, 1);
        foreach (JsonElement result in isWanted ? List(root, "results") ?? throw UnknownShape(runs) : [])
        {
            JsonElement[] times = List(result, "times") ?? throw UnknownShape(runs);
            JsonElement[]? exitCodes = List(result, "exit_codes");
            if (exitCodes is not null && exitCodes.Length != times.Length)
            {
                throw new InputException(runs.File,
                    $"a result has {times.Length} times but {exitCodes.Length} exit codes. Export it again.");
            }

            string instance = runs.Options.InstanceColumn == "none" ? "" : InstanceOf(result, instances);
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

    private static string InstanceOf(JsonElement result, Dictionary<string, string> seeded)
    {
        string command = Member(result, "command")?.ToString().Trim() ?? "";
        JsonProperty[] parameters = Member(result, "parameters") is { ValueKind: JsonValueKind.Object } all
            ? [.. all.EnumerateObject()]
            : [];
        ILookup<bool, string> isSeed = parameters.ToLookup(
            parameter => parameter.Name.Contains("seed", StringComparison.OrdinalIgnoreCase),
            parameter => parameter.Value.ToString());
        if (isSeed[true].FirstOrDefault() is not { Length: > 0 } seed)
        {
            return command;
        }

        // The seed's digits may also stand elsewhere in the command, so its shape is compared without any.
        string shape = string.Concat(command.Where(letter => !char.IsAsciiDigit(letter)))
            + string.Join('\n', isSeed[false]);
        int at = command.LastIndexOf(seed, StringComparison.Ordinal);
        seeded.TryAdd(shape, at < 0 ? command : $"{command[..at]}{{seed}}{command[(at + seed.Length)..]}");
        return seeded[shape];
    }

    private static InputException UnknownShape(FileRuns runs) => new(
        runs.File,
        "this JSON has no 'results' with the 'times' of each run, as hyperfine 1.x writes with --export-json. Export "
            + "it so, or save the runs as CSV.");
}
