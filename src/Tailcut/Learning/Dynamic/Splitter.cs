namespace Tailcut.Watching;

/// <summary>The runs above a bin of one summary, set against the others.</summary>
/// <param name="Column">The summary.</param>
/// <param name="Bin">The highest bin on the low side.</param>
/// <param name="Gain">The logarithm of the odds for the split, where all possible splits share a prior of 1.</param>
internal readonly record struct Split(BinnedColumn Column, int Bin, double Gain);

/// <summary>
/// Finds the split of a leaf with the best Bayesian score (Chickering, Heckerman and Meek 1997): the chance of its
/// labels, with a uniform prior on each leaf's share of short runs.
/// </summary>
internal sealed class Splitter
{
    /// <summary>The fewest labelled runs in a leaf, which also has to give a distribution.</summary>
    public const int FewestRuns = 20;

    private readonly Dictionary<int, BinnedColumn[]> _columnsAt;
    private readonly double[] _logFactorials;
    private readonly int[] _instanceOf;
    private readonly int _fewestInstances;

    /// <summary>A split may use the summaries of this checkpoint and those of the first.</summary>
    public Splitter(WatchedRuns all, IReadOnlyList<BinnedColumn> columns, bool drawsInstances)
    {
        // Where each run will draw a new instance, twenty runs of one instance are a sample of one.
        int instances = all.Instances.Count(runs => runs.Length > 0);
        _fewestInstances = drawsInstances && instances < all.Count ? Math.Min(FewestRuns, instances / 4) : 0;
        _instanceOf = all.InstanceOf;
        _columnsAt = all.Checkpoints.ToDictionary(checkpoint => checkpoint, checkpoint => columns
            .Where(column => column.Summary.Checkpoint == checkpoint || column.Summary.Checkpoint == all.Checkpoints[0])
            .ToArray());
        _logFactorials = Gamma.LogFactorials(all.Count + 1);
    }

    public Split? Best(LabelledRuns runs, int checkpoint)
    {
        (int allShort, int allLong) = (runs.Short.Length, runs.Long.Length);
        if (allShort == 0 || allLong == 0 || allShort + allLong < 2 * FewestRuns)
        {
            return null;
        }

        Split? best = null;
        double unsplit = Score(allShort, allLong), bestScore = unsplit;
        double choice = Math.Log(_columnsAt[checkpoint].Sum(column => column.Thresholds.Length));
        Span<int> shorts = stackalloc int[BinnedColumn.Most], longs = stackalloc int[BinnedColumn.Most];
        foreach (BinnedColumn column in _columnsAt[checkpoint])
        {
            Count(runs.Short, column.OfRun, shorts);
            Count(runs.Long, column.OfRun, longs);
            (int First, int End)? allowed = null;
            for (int bin = 0, lowShort = 0, lowLong = 0; bin < column.Thresholds.Length; bin++)
            {
                (lowShort, lowLong) = (lowShort + shorts[bin], lowLong + longs[bin]);
                (int highShort, int highLong) = (allShort - lowShort, allLong - lowLong);
                double score = Score(lowShort, lowLong) + Score(highShort, highLong);
                if (score > bestScore && Math.Min(lowShort + lowLong, highShort + highLong) >= FewestRuns
                    && (allowed ??= BinsWithEnoughInstances(runs, column)) is var (first, end)
                    && bin >= first && bin < end)
                {
                    (best, bestScore) = (new Split(column, bin, score - unsplit - choice), score);
                }
            }
        }

        return best;
    }

    private static void Count(int[] runs, byte[] bins, Span<int> counts)
    {
        counts.Clear();
        foreach (int run in runs)
        {
            counts[bins[run]]++;
        }
    }

    /// <summary>The splits that leave the runs of enough instances on both sides.</summary>
    private (int First, int End) BinsWithEnoughInstances(LabelledRuns runs, BinnedColumn column)
    {
        if (_fewestInstances <= 1)
        {
            return (0, BinnedColumn.Most);
        }

        (int Lowest, int Highest)[] spans = [.. runs.Short.Concat(runs.Long).GroupBy(
            run => _instanceOf[run], run => (int)column.OfRun[run], (_, bins) => (bins.Min(), bins.Max()))];
        return spans.Length < _fewestInstances ? (0, 0) : (
            spans.Select(span => span.Lowest).Order().ElementAt(_fewestInstances - 1),
            spans.Select(span => span.Highest).OrderDescending().ElementAt(_fewestInstances - 1));
    }

    private double Score(int shorts, int longs) =>
        _logFactorials[shorts] + _logFactorials[longs] - _logFactorials[shorts + longs + 1];
}
