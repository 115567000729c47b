using System.Text;

namespace Tailcut;

/// <summary>What an earlier call found for one input.</summary>
/// <param name="Verdict">Its verdict then.</param>
/// <param name="Count">Its runs then.</param>
/// <param name="Digest">Of its content then, if that is known.</param>
internal sealed record BaselineEntry(StabilityVerdict Verdict, SuccessCount Count, string? Digest);

/// <summary>An earlier call's result, against which inputs are judged.</summary>
internal sealed class Baseline
{
    // The share of calls on unchanged inputs that may fail by chance.
    private const double FalseAlarms = 0.05;

    // An input whose runs all agreed can still be flaky, so this many are assumed beyond those that were seen to be.
    private const int UnseenFlaky = 5;

    private readonly Dictionary<(string Name, string? Solver), BaselineEntry> _entries = [];

    /// <summary>The earlier call's, if it made runs.</summary>
    public long? MasterSeed { get; set; }

    public void Add(string name, string? solver, BaselineEntry entry) => _entries[(Plain(name), solver)] = entry;

    public BaselineEntry? Find(InputStability input) => _entries.GetValueOrDefault((Plain(input.Name), input.Solver));

    /// <summary>
    /// For each input, how unlikely its loss of successes must be to count. Only a flaky input can raise a false alarm,
    /// so the allowance is divided among those, after Bonferroni. Inputs that were edited have half of it to
    /// themselves, since they are few and are the likely culprits.
    /// </summary>
    public double[] LevelsFor(IReadOnlyList<InputStability> inputs)
    {
        ILookup<bool, BaselineEntry> groups = inputs.Where(input => Find(input) is not null)
            .ToLookup(IsEdited, input => Find(input)!);
        (double edited, double unedited) = (LevelOf(groups[true]), LevelOf(groups[false]));
        return [.. inputs.Select(input => IsEdited(input) ? edited : unedited)];

        double LevelOf(IEnumerable<BaselineEntry> group) => FalseAlarms / groups.Count / Math.Min(
            group.Count(), UnseenFlaky + group.Count(entry => entry.Count is { Solved: > 0, Unsolved: > 0 }));
    }

    // find(1) writes ./a where a shell's pattern writes a, and JSON has lost any bytes that are not UTF-8.
    private static string Plain(string name)
    {
        string path = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(name)).Replace('\\', '/');
        return path is ['.', '/', .. var rest] ? rest : path;
    }

    private bool IsEdited(InputStability input) =>
        input.Digest is not null && Find(input)?.Digest is { } earlier && earlier != input.Digest;
}
