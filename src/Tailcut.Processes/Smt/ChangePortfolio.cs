using System.Globalization;

namespace Tailcut.Processes.Smt;

/// <summary>How a copy differs from its query. Each includes those before it. Lock files hold their names.</summary>
internal enum Change
{
    Untouched,
    Shuffle,
    Rename,
    Reseed,
}

/// <summary>
/// Chooses each copy's change. Within a query, the changes take turns in proportion to how often each has won. They
/// are not the policy's solvers, since <c>auto</c> keeps a long run for each of those, and a steady query needs one.
/// </summary>
internal sealed class ChangePortfolio
{
    private const string StateKey = "changes";

    // Counts are halved past this, so that old queries fade.
    private const int MostTries = 200;

    private static readonly Change[] Changes = [Change.Shuffle, Change.Rename, Change.Reseed];

    private readonly Lock _gate = new();
    private readonly (int Wins, int Tries)[] _counts = new (int, int)[Changes.Length];
    private readonly int[] _turns = new int[Changes.Length];
    private readonly RestartOptions _options;
    private readonly CostUnit _unit;

    /// <summary>Starts a query from what the history holds.</summary>
    public ChangePortfolio(RestartOptions options, CostUnit unit)
    {
        (_options, _unit) = (options, unit);
        string[] cells = (options.History?.ReadState(options.Family, unit, StateKey) ?? "").Split(' ');
        for (int at = 0; at < _counts.Length && cells.Length == 2 * _counts.Length; at++)
        {
            _counts[at] = (CountIn(cells[2 * at]), CountIn(cells[(2 * at) + 1]));
        }
    }

    public static string NameOf(Change change) => change.ToString().ToLowerInvariant();

    public static Change? Named(string? name) =>
        Changes.Cast<Change?>().FirstOrDefault(one => NameOf(one!.Value) == name);

    public Change Next()
    {
        lock (_gate)
        {
            int best = Enumerable.Range(0, Changes.Length)
                .MaxBy(at => (_counts[at].Wins + 1.0) / (_counts[at].Tries + 2) / (1 + _turns[at]));
            _turns[best]++;
            return Changes[best];
        }
    }

    /// <summary>Remembers a rescued query. One that no copy proves may be false, and tells nothing.</summary>
    public void Learn(Change winner)
    {
        int divisor = _counts.Sum(count => count.Tries) > MostTries ? 2 : 1;
        IEnumerable<string> counts = _counts.Select((count, at) => FormattableString.Invariant(
            $"{(count.Wins / divisor) + (Changes[at] == winner ? 1 : 0)} {(count.Tries / divisor) + _turns[at]}"));
        _options.History?.WriteState(_options.Family, _unit, StateKey, string.Join(' ', counts));
    }

    private static int CountIn(string cell) =>
        ushort.TryParse(cell, CultureInfo.InvariantCulture, out ushort count) ? count : 0;
}
