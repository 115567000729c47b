using System.Globalization;
using System.Text;

namespace Tailcut.Adaptive;

/// <summary>An earlier call, by the hashes of its names.</summary>
internal sealed record PastCall(uint Id, uint Instance, BinnedRuns Runs);

/// <summary>
/// The tallies of one solver's latest calls in a family. They are kept as policy state, so that starting costs the
/// same however many runs those calls made; whatever the history holds beyond that state, such as the runs of a sample
/// or of another policy, is tallied from the runs themselves.
/// </summary>
internal sealed class FamilyMemory
{
    private const int MaxCalls = 100;
    private const int FewRuns = 24;
    private const int ManyRuns = 10_000;
    private const string Version = "1";

    private readonly List<PastCall> _calls = [];
    private readonly IHistory? _history;
    private readonly CallIdentity _call;
    private readonly string _key;
    private long _unsavedRuns;

    public FamilyMemory(IHistory? history, CallIdentity call, string? solver)
    {
        _history = history;
        _call = call;
        _key = solver is null ? "auto" : $"auto/{solver}";
        if (history is not null)
        {
            Read(history.ReadState(call.Family, call.Unit, _key));
            CatchUp(history, solver);
        }
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PastCall> Calls => _calls;

    /// <summary>The longest run that is remembered, to within a bin.</summary>
    public double Longest => CostGrid.Of(_call.Unit)[_calls.Count == 0 ? 0 : _calls.Max(call => call.Runs.LongestBin)];

    /// <summary>Whether any call had a run that was solved clearly sooner than another.</summary>
    public bool HasRescues => _calls.Exists(call => call.Runs.HasRescue);

    public static uint Hash(string name)
    {
        uint hash = 2166136261;
        foreach (char letter in name)
        {
            hash = (hash ^ letter) * 16777619;
        }

        return hash;
    }

    /// <summary>
    /// The cost up to which a call is like the others: several times their mean, and less while there are few. The
    /// costliest call is left out, since that is often the first, which had no history to go by.
    /// </summary>
    public double UsualCost(double overhead)
    {
        double total = 0, costliest = 0;
        foreach (PastCall call in _calls)
        {
            double cost = call.Runs.Cost(CostGrid.Of(_call.Unit), overhead);
            (total, costliest) = (total + cost, Math.Max(costliest, cost));
        }

        return (total - costliest) * Math.Min(1, AutoTuning.UsualCostInMeans / Math.Max(1, _calls.Count - 1));
    }

    /// <summary>
    /// The bin of the quickest lucky run, if lucky runs below a bin are more than an accident; otherwise that bin. A
    /// run is lucky if another on the same instance was cut off later, or took ten times as long.
    /// </summary>
    public int ShortestProvenBin(int below)
    {
        (long lucky, int shortest) = (0, below);
        foreach (PastCall call in _calls)
        {
            foreach ((int bin, Outcome outcome, long count) in call.Runs.Entries)
            {
                if (outcome == Outcome.Solved
                    && bin < below && (call.Runs.LongestBin >= bin + 12 || call.Runs.LongestCutBin >= bin))
                {
                    (lucky, shortest) = (lucky + count, Math.Min(shortest, bin));
                }
            }
        }

        return lucky > _calls.Count / 10 + 1 ? shortest : below;
    }

    /// <summary>Ends the call. Writing waits until the next start could no longer catch up from a few runs.</summary>
    public void Save(BinnedRuns runs)
    {
        _unsavedRuns += runs.Count;
        if (_history is null || _unsavedRuns < FewRuns / 2)
        {
            return;
        }

        _calls.Add(new PastCall(Hash(_call.Id), Hash(_call.Instance), runs));
        var text = new StringBuilder(Version);
        foreach (PastCall call in _calls)
        {
            text.Append('\n').Append(call.Id).Append(' ').Append(call.Instance);
            foreach ((int bin, Outcome outcome, long count) in call.Runs.Entries)
            {
                text.Append(' ').Append(bin).Append(' ').Append((int)outcome).Append(' ').Append(count);
            }
        }

        _history.WriteState(_call.Family, _call.Unit, _key, text.ToString());
    }

    // The state only saves work, so one that cannot be read is rebuilt from the runs.
    private void Read(string? state)
    {
        PastCall?[] calls = state?.Split('\n') is [Version, .. var lines] ? Array.ConvertAll(lines, ToCall) : [];
        _calls.AddRange(calls.Contains(null) ? [] : calls.OfType<PastCall>());
    }

    private static PastCall? ToCall(string line)
    {
        long[] numbers = Array.ConvertAll(line.Split(' '), word =>
            long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : -1);
        if (numbers.Length % 3 != 2 || numbers.Contains(-1))
        {
            return null;
        }

        var runs = new BinnedRuns();
        for (int i = 2; i < numbers.Length; i += 3)
        {
            if (numbers[i] >= CostGrid.Bins || numbers[i + 1] > (int)Outcome.Failed)
            {
                return null;
            }

            runs.Add((int)numbers[i], (Outcome)numbers[i + 1], numbers[i + 2]);
        }

        return new PastCall((uint)numbers[0], (uint)numbers[1], runs);
    }

    private void CatchUp(IHistory history, string? solver)
    {
        HashSet<uint> known = [.. _calls.Select(call => call.Id)];
        IReadOnlyList<PastRun> runs = history.Recall(_call.Family, _call.Unit, FewRuns);
        int first = FirstKnown(runs, known);
        if (first < 0 && runs.Count == FewRuns)
        {
            runs = history.Recall(_call.Family, _call.Unit, ManyRuns);
            first = FirstKnown(runs, known);
        }

        // Unknown calls from before the first known one are those that have been forgotten.
        var fresh = new Dictionary<string, BinnedRuns>();
        for (int i = first + 1; i < runs.Count; i++)
        {
            (CallIdentity call, Run run) = runs[i];
            if (known.Contains(Hash(call.Id)))
            {
                continue;
            }

            _unsavedRuns++;
            if (solver is null || run.Solver is null || run.Solver == solver)
            {
                if (!fresh.TryGetValue(call.Id, out BinnedRuns? tally))
                {
                    fresh[call.Id] = tally = new BinnedRuns();
                    _calls.Add(new PastCall(Hash(call.Id), Hash(call.Instance), tally));
                }

                tally.Add(CostGrid.Of(_call.Unit), run);
            }
        }

        _calls.RemoveAll(call => call.Runs.Entries.IsEmpty);
        _calls.RemoveRange(0, Math.Max(0, _calls.Count - MaxCalls));
    }

    private static int FirstKnown(IReadOnlyList<PastRun> runs, HashSet<uint> known) =>
        runs.ToList().FindIndex(past => known.Contains(Hash(past.Call.Id)));
}
