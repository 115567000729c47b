using System.Text.Json;

namespace Tailcut.Records;

/// <summary>Reads the JSON result of an earlier <c>stability</c> call as a baseline.</summary>
internal static class StabilityJson
{
    private const int Version = 1;
    private const int MostRuns = 100_000_000;
    private const string Remake = "Make a baseline with: tailcut stability --json FILE ...";

    // In the order of the verdicts. Baselines are stored, so these words never change.
    private static readonly string[] Verdicts = ["broken", "too_slow", "flaky", "undecided", "stable"];

    public static string WordFor(StabilityVerdict verdict) => Verdicts[(int)verdict];

    /// <exception cref="InputException">It is damaged, or some other JSON.</exception>
    public static Baseline Read(Stream stream, string name)
    {
        try
        {
            using Stream text = TextInput.AsUtf8(stream);
            using JsonDocument document = JsonDocument.Parse(
                text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return Read(document.RootElement, name);
        }
        catch (JsonException fault)
        {
            throw new InputException(
                name, (fault.LineNumber ?? 0) + 1, $"This is not JSON, or it is cut short or badly merged. {Remake}");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(name, "A name in it is not UTF-8. Save the file as UTF-8.");
        }
    }

    private static Baseline Read(JsonElement root, string name)
    {
        if (Whole(root, "version") is > Version and var version)
        {
            throw new InputException(
                name, $"It has version {version}, and this Tailcut knows version {Version}. Use a newer Tailcut.");
        }

        if (Field(root, "instances") is not { ValueKind: JsonValueKind.Array } instances)
        {
            throw new InputException(name, $"It has no list of instances, so it is no result of stability. {Remake}");
        }

        var baseline = new Baseline { MasterSeed = Whole(root, "master_seed") };
        foreach ((int place, JsonElement item) in instances.EnumerateArray().Index())
        {
            string? instance = Text(item, "instance");
            int verdict = Array.IndexOf(Verdicts, Text(item, "verdict")?.Trim().ToLowerInvariant());
            (long runs, long solved) = (Whole(item, "runs") ?? -1, Whole(item, "solved") ?? -1);
            var entry = new BaselineEntry((StabilityVerdict)verdict, new((int)solved, (int)runs), Text(item, "digest"));
            string? fault = instance is null ? "has no name"
                : verdict < 0 ? "has no verdict of stability"
                : solved < 0 || solved > runs || runs > MostRuns ? "has no sound counts in 'runs' and 'solved'"
                : null;
            if (fault is not null)
            {
                string which = instance is null ? "" : $" ({Excerpt.Of(instance)})";
                throw new InputException(name, $"Instance {place + 1}{which} {fault}. {Remake}");
            }

            baseline.Add(instance!, Text(item, "solver"), entry);
        }

        return baseline;
    }

    private static JsonElement? Field(JsonElement item, string name) => item.ValueKind != JsonValueKind.Object
        ? null
        : item.EnumerateObject().Where(field => field.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(field => (JsonElement?)field.Value).FirstOrDefault();

    private static string? Text(JsonElement item, string name) =>
        Field(item, name) is { ValueKind: JsonValueKind.String } field ? field.GetString() : null;

    private static long? Whole(JsonElement item, string name) =>
        Field(item, name) is { ValueKind: JsonValueKind.Number } field && field.TryGetDecimal(out decimal number)
        && decimal.IsInteger(number) && number is >= long.MinValue and <= long.MaxValue
            ? (long)number
            : null;
}
