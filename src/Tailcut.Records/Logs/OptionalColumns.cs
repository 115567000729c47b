using System.Globalization;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// The columns that follow <c>version</c> in a log that is being written. Its first run settles them.
/// </summary>
/// <param name="measures">Those of <see cref="AllMeasures"/> that it has.</param>
/// <param name="names">Its features, each of which has a <c>feature.*</c> column.</param>
internal sealed class OptionalColumns(IReadOnlyList<string> measures, IReadOnlyList<string> names)
{
    public const string Prefix = "feature.";

    private static readonly string[] UsageColumns = ["cpu", "memory"];

    // These come together, so that a log which began with plain scores, or with none, can take any later run whole.
    private static readonly string[] ScoreColumns = ["score", "goal", "trace"];
    private static readonly string[] AllMeasures = [.. UsageColumns, .. ScoreColumns];

    private readonly bool _holdsScores = ScoreColumns.All(measures.Contains);

    // For the latest list of names that a run came with: each column's place in it.
    private (IReadOnlyList<string>? Names, int[] Places) _source = (null, []);

    public IEnumerable<string> Headings => measures.Concat(names.Select(name => Prefix + name));

    /// <summary>Whether a run has come with a feature that has no column.</summary>
    public bool HasDropped { get; private set; }

    /// <summary>Whether a run has come with a score that has no column.</summary>
    public bool HasDroppedScore { get; private set; }

    /// <summary>Those of a log that exists; null if the text does not start with a run log's header.</summary>
    public static OptionalColumns? OfHeader(TextReader text, string file)
    {
        Span<char> start = stackalloc char[RunLogWriter.Header.Length];
        if (start[..text.ReadBlock(start)] is not RunLogWriter.Header)
        {
            return null;
        }

        // The first cell of the rest is what follows "version", so it is empty.
        using var rest = new SeparatedRows(text, ',', hasQuotes: true, file);
        string[] headings = rest.MoveNext() ? rest.Copy().Cells : [""];
        string[] known = [.. headings.Skip(1).TakeWhile(AllMeasures.Contains)];
        string[] features = headings[(1 + known.Length)..];
        return headings[0] == "" && features.All(heading => heading.StartsWith(Prefix, StringComparison.Ordinal))
            ? new OptionalColumns(known, [.. features.Select(heading => heading[Prefix.Length..])])
            : null;
    }

    public static OptionalColumns For(in Run first, IReadOnlyList<string>? features, bool isCommand, bool hasScores) =>
        new(
            isCommand || first.Usage is not null ? AllMeasures
                : hasScores || first.Scored is not null ? ScoreColumns
                : [],
            features ?? first.Features?.Names ?? []);

    /// <summary>Adds a comma and a cell for each column.</summary>
    public void Append(StringBuilder row, in Run run)
    {
        HasDroppedScore |= run.Scored is not null && !_holdsScores;
        foreach (string measure in measures)
        {
            _ = (measure, run.Usage, run.Scored) switch
            {
                ("cpu", { Cpu: > 0 } used, _) => row.Append(CultureInfo.InvariantCulture, $",{used.Cpu:0.######}"),
                ("memory", { Memory: > 0 } used, _) => row.Append(CultureInfo.InvariantCulture, $",{used.Memory}"),
                ("score", _, { } scored) => row.Append(',').Append(scored.Score.ToString()),
                ("goal", _, { } scored) => row.Append(',').Append(ScoreCells.GoalOf(scored.IsMaximized)),
                ("trace", _, { } scored) => row.Append(',').AppendTrace(scored.Trace),
                _ => row.Append(','),
            };
        }

        if (run.Features is not { } features)
        {
            row.Append(',', names.Count);
            return;
        }

        foreach (int place in PlacesIn(features.Names))
        {
            row.Append(',');
            if (features[place] is var value && float.IsFinite(value))
            {
                row.Append(CultureInfo.InvariantCulture, $"{value}");
            }
        }
    }

    private int[] PlacesIn(IReadOnlyList<string> given)
    {
        if (!ReferenceEquals(given, _source.Names))
        {
            _source = (given, RunFeatures.PlacesOf(names, given));
            HasDropped |= _source.Places.Count(place => place >= 0) < given.Count;
        }

        return _source.Places;
    }
}
