using System.Text;
using System.Text.Json;

namespace Tailcut;

/// <summary>
/// A policy file's JSON, token by token, so that every complaint has its line. Comments and trailing commas are
/// allowed. A copy reads ahead by itself.
/// </summary>
internal ref struct PolicyJson(string path, ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private Utf8JsonReader _json =
        new(bytes, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

    private (int Bytes, long Breaks) _counted;

    /// <summary>
    /// The current line. Counting goes on from the last position, since this is asked for every rule.
    /// </summary>
    public long Line
    {
        get
        {
            int start = Math.Max(_counted.Bytes, (int)_json.TokenStartIndex);
            _counted = (start, _counted.Breaks + _bytes[_counted.Bytes..start].Count((byte)'\n'));
            return _counted.Breaks + 1;
        }
    }

    public readonly bool IsObject => _json.TokenType == JsonTokenType.StartObject;

    public readonly bool IsList => _json.TokenType == JsonTokenType.StartArray;

    /// <summary>The line of the first cutoff that was written as a time.</summary>
    public long? LineOfTime { get; private set; }

    /// <summary>A field's name, safe to show.</summary>
    public static string Quote(string field) => $"\"{JsonEncodedText.Encode(field)}\"";

    /// <summary>Moves to the next token; false at the end of a list or of the file.</summary>
    public bool Next() => _json.Read() && _json.TokenType != JsonTokenType.EndArray;

    /// <summary>Moves to the next field's value, and returns its name; null at the end of the object.</summary>
    public string? NextField()
    {
        if (!_json.Read() || _json.TokenType != JsonTokenType.PropertyName)
        {
            return null;
        }

        string name = Encoding.UTF8.GetString(_json.ValueSpan).Trim().ToLowerInvariant();
        _json.Read();
        return name;
    }

    public void Skip() => _json.Skip();

    /// <summary>NaN if the token is no number.</summary>
    public double Number() =>
        _json.TokenType == JsonTokenType.Number && _json.TryGetDouble(out double number) ? number : double.NaN;

    public string Text(string field)
    {
        try
        {
            return _json.TokenType == JsonTokenType.String
                ? _json.GetString()!
                : throw Fault($"\"{field}\" must be text in quotes.");
        }
        catch (InvalidOperationException)
        {
            throw Fault("this text is not UTF-8. Save the file as UTF-8.");
        }
    }

    public double Cutoff(bool mayBeZero = false)
    {
        double value = Number();
        if (_json.TokenType == JsonTokenType.String)
        {
            try
            {
                var cost = Cost.Parse(Text("cutoff"));
                (value, LineOfTime) = (cost.Value, LineOfTime ?? (cost.IsTime ? Line : null));
            }
            catch (FormatException)
            {
                // The error below covers this case too.
            }
        }

        string least = mayBeZero ? "of at least 0" : "above 0";
        return double.IsFinite(value) && (value > 0 || (value == 0 && mayBeZero))
            ? value
            : throw Fault($"a cutoff must be a number {least}, or a time such as \"250ms\".");
    }

    /// <summary>Reads one cutoff, or a list of them.</summary>
    public double[] Cutoffs(bool mayBeZero)
    {
        if (!IsList)
        {
            return [Cutoff(mayBeZero)];
        }

        List<double> values = [];
        while (Next())
        {
            values.Add(Cutoff(mayBeZero));
        }

        return [.. values];
    }

    public void Require(bool isMet, string message)
    {
        if (!isMet)
        {
            throw Fault(message);
        }
    }

    public InputException Fault(string message) => new(path, Line, message);
}
