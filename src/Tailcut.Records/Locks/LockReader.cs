using System.Globalization;
using System.Text;

namespace Tailcut.Records;

/// <summary>Reads a lock file. It guesses at nothing, since a misread pin would be written back.</summary>
internal sealed class LockReader
{
    private const long LargestFile = 1L << 30;
    private const string Restore = "Correct the line, or restore the file from version control.";

    private readonly LockText _text = new();
    private readonly List<string> _comments = [];
    private readonly HashSet<string> _fields = [];
    private readonly HashSet<string> _repeated = [];
    private readonly string _name;
    private bool _hasVersion;
    private Pin? _entry;
    private long _line;
    private long _entryLine;

    private LockReader(string name) => _name = name;

    /// <param name="stream">The file's bytes. An empty file holds no pins.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <exception cref="InputException">It is damaged, or no lock file of a version that is known.</exception>
    public static LockText Read(Stream stream, string name)
    {
        if (stream is { CanSeek: true, Length: > LargestFile })
        {
            throw new InputException(name, "This is larger than 1 GB, which no lock file is. Name another file.");
        }

        var reader = new LockReader(name);
        using var lines = new StreamReader(TextInput.AsUtf8(stream), Encoding.UTF8);
        while (lines.ReadLine() is { } line)
        {
            reader._line++;
            reader.Take(line.Trim());
        }

        reader.EndEntry();
        (reader._hasVersion ? reader._text.ClosingComments : reader._text.OpeningComments).AddRange(reader._comments);
        return reader._text;
    }

    private static bool IsConflictMark(string line) =>
        line.Length >= 7 && line[0] is '<' or '=' or '>' or '|' && !line.AsSpan(0, 7).ContainsAnyExcept(line[0]);

    private void Take(string line)
    {
        if (line is ['#', ..])
        {
            _comments.Add(line);
        }
        else if (IsConflictMark(line))
        {
            throw Fault("This is a merge conflict. Keep either side's entry, or both if their inputs differ, and "
                + "delete the marks.");
        }
        else if (line != "")
        {
            string[] parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
            string field = parts[0].ToLowerInvariant();
            if (!_hasVersion)
            {
                TakeVersion(field, parts[^1]);
            }
            else
            {
                TakeField(field, ValueIn(parts));
            }
        }
    }

    private string ValueIn(string[] parts) => parts switch
    {
        not [_, not ""] => throw Fault($"'{Excerpt.Of(parts[0])}' is not of the form 'name = value'. {Restore}"),
        _ when parts[1].Contains('\uFFFD') => throw Fault("This line is not UTF-8. Save the file as UTF-8."),
        _ => LockText.Unquote(parts[1]) ?? throw Fault($"The quotes or escapes are damaged. {Restore}"),
    };

    private void TakeVersion(string field, string value)
    {
        if (field != "version" || !int.TryParse(value, CultureInfo.InvariantCulture, out int version) || version < 1)
        {
            throw Fault("This is no lock file of Tailcut, which begins with 'version = 1'. Name another file.");
        }

        if (version > LockText.Version)
        {
            throw Fault($"It has format version {version}, and this Tailcut knows version {LockText.Version}. "
                + "Use a newer Tailcut.");
        }

        _hasVersion = true;
        _text.OpeningComments.AddRange(_comments);
        _comments.Clear();
    }

    private void TakeField(string field, string value)
    {
        if (field == "input")
        {
            EndEntry();
            (_entry, _entryLine) = (new Pin(new PinKey(value, ""), 0), _line);
        }
        else if (_entry is null)
        {
            throw Fault($"An entry begins with 'input = ', and this line is outside any. {Restore}");
        }
        else if (!_fields.Add(field) && field != "file")
        {
            throw Fault($"The entry has '{field}' twice, perhaps from a merge. Delete one of them.");
        }
        else
        {
            _entry = With(_entry, field, value);
        }

        if (_comments.Count > 0)
        {
            _entry = _entry with { Comments = [.. _entry.Comments, .. _comments] };
            _comments.Clear();
        }
    }

    private Pin With(Pin pin, string field, string value) => field switch
    {
        "command" => pin with { Key = pin.Key with { Command = Shared(value) } },
        "seed" => int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int seed)
            ? pin with { Seed = seed }
            : throw Fault($"The seed '{Excerpt.Of(value)}' is not a whole number from 0 to {int.MaxValue}. {Restore}"),
        "solver" => pin with { Solver = Shared(value) },
        "score" => pin with { Score = value },
        "cost" => value.Split(' ', 2, StringSplitOptions.TrimEntries) is [var number, var unit]
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double cost)
            && cost is > 0 and < double.PositiveInfinity
                ? pin with { Cost = (cost, Shared(unit)) }
                : throw Fault($"The cost '{Excerpt.Of(value)}' is not like '2 seconds'. {Restore}"),
        "program" => pin with { Program = Shared(DigestIn(value)) },
        "file" => value.Split(' ', 2) is [var digest, var name]
            ? pin with { Files = [.. pin.Files, new(name == pin.Key.Input ? pin.Key.Input : name, DigestIn(digest))] }
            : throw Fault($"'{Excerpt.Of(value)}' is not a digest and a name. {Restore}"),
        _ => throw Fault($"An entry has no field '{Excerpt.Of(field)}'. {Restore}"),
    };

    private string DigestIn(string value) => value.Length == Digests.Length && value.All(char.IsAsciiHexDigit)
        ? value.ToLowerInvariant()
        : throw Fault($"'{Excerpt.Of(value)}' is not a digest of {Digests.Length} hexadecimal digits. {Restore}");

    /// <summary>One copy of a text that most entries have in common.</summary>
    private string Shared(string value) => !_repeated.Add(value) && _repeated.TryGetValue(value, out string? first)
        ? first
        : value;

    private void EndEntry()
    {
        if (_entry is null)
        {
            return;
        }

        string? fault = !_fields.Contains("command") ? "has no command. Delete it, or restore the file."
            : !_fields.Contains("seed") ? "has no seed. Delete it, or restore the file."
            : !_text.Pins.TryAdd(_entry.Key, _entry) ? "repeats an earlier one, perhaps from a merge. Delete either."
            : null;
        if (fault is not null)
        {
            throw new InputException(_name, _entryLine, $"The entry for {Excerpt.Of(_entry.Key.Input)} {fault}");
        }

        _fields.Clear();
    }

    private InputException Fault(string message) => new(_name, _line, message);
}
