using System.Text.Json;

namespace Tailcut;

/// <summary>Fields of a JSON result, which are null for what is not known, and for infinity.</summary>
internal static class JsonFields
{
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        WriteValue(json, value);
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double>? numbers) =>
        WriteList(json, name, numbers, number => WriteValue(json, number));

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<int>? numbers) =>
        WriteList(json, name, numbers, json.WriteNumberValue);

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string?>? texts) =>
        WriteList(json, name, texts, json.WriteStringValue);

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        WriteList(json, name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    private static void WriteValue(Utf8JsonWriter json, double? value)
    {
        if (value is { } known && double.IsFinite(known))
        {
            json.WriteNumberValue(known);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> write)
    {
        const int FlushAt = 1 << 16;
        if (items is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
            if (json.BytesPending > FlushAt)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }
}
