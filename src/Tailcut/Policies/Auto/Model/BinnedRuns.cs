using System.Runtime.InteropServices;

namespace Tailcut.Adaptive;

/// <summary>The runs of one call, counted by bin and outcome. Its size does not grow with their number.</summary>
internal sealed class BinnedRuns
{
    private readonly List<Entry> _entries = [];

    public ReadOnlySpan<Entry> Entries => CollectionsMarshal.AsSpan(_entries);

    public long Count => _entries.Sum(entry => entry.Count);

    public int LongestBin { get; private set; }

    /// <summary>−1 if no run was cut off.</summary>
    public int LongestCutBin { get; private set; } = -1;

    /// <summary>Whether a run was solved at a cost that another outlasted, or in a third of another's.</summary>
    public bool HasRescue => _entries.Exists(
        entry => entry.Outcome == Outcome.Solved && (LongestCutBin >= entry.Bin || LongestBin >= entry.Bin + 6));

    public void Add(CostGrid grid, in Run run)
    {
        int bin = run.Outcome == Outcome.CutOff ? grid.LastPassed(Math.Min(run.Cost, run.Limit)) : grid.BinOf(run.Cost);
        Add(bin, run.Outcome, 1);
    }

    public void Add(int bin, Outcome outcome, long count)
    {
        foreach (ref Entry entry in CollectionsMarshal.AsSpan(_entries))
        {
            if (entry.Bin == bin && entry.Outcome == outcome)
            {
                entry = entry with { Count = entry.Count + count };
                return;
            }
        }

        if (bin >= 0)
        {
            _entries.Add(new Entry(bin, outcome, count));
            LongestBin = Math.Max(LongestBin, bin);
            LongestCutBin = Math.Max(LongestCutBin, outcome == Outcome.CutOff ? bin : -1);
        }
    }

    /// <summary>What the runs cost together, to within a bin.</summary>
    public double Cost(CostGrid grid, double overhead) =>
        _entries.Sum(entry => entry.Count * (grid[entry.Bin] + overhead));

    /// <summary>Adds these runs' log-likelihood under the hypotheses from <paramref name="first"/> on.</summary>
    public void AddEvidence(Span<float> logs, int first = 0)
    {
        foreach ((int bin, Outcome outcome, long count) in Entries)
        {
            // For the time to success, a failure is one more way of being cut off.
            int passed = outcome == Outcome.Failed ? bin - 1 : bin;
            if (passed >= 0)
            {
                ReadOnlySpan<float> each =
                    outcome == Outcome.Solved ? Shapes.LogSolvedIn(bin) : Shapes.LogOutlasts(passed);
                Weights.Blend(logs, 1, each[first..], count);
            }
        }
    }

    /// <summary>So many runs ended in a bin or, if cut off, outlasted it.</summary>
    internal readonly record struct Entry(int Bin, Outcome Outcome, long Count);
}
