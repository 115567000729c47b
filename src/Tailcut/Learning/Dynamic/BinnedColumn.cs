namespace Tailcut.Watching;

/// <summary>
/// One summary's values, each put into one of a few bins, so that all its splits are scored in one pass.
/// </summary>
/// <param name="Summary">Which one.</param>
/// <param name="Thresholds">In rising order. A value's bin is the number of these that it is above.</param>
/// <param name="OfRun">By run.</param>
internal sealed record BinnedColumn(Summary Summary, float[] Thresholds, byte[] OfRun)
{
    public const int Most = 64;

    private const int SampleSize = 2048, ColumnsAtOnce = 16;

    /// <summary>Bins every summary whose value differs between runs.</summary>
    public static List<BinnedColumn> Of(WatchedRuns all, CancellationToken cancellation)
    {
        List<BinnedColumn> binned = [];
        float[][] values = [.. Enumerable.Range(0, ColumnsAtOnce).Select(_ => new float[all.Count])];

        // A run's values lie together, so neighbouring columns are fetched together.
        foreach (int[] columns in all.Columns.Chunk(ColumnsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int run = 0; run < all.Count; run++)
            {
                RunFeatures? features = all[run].Features;
                for (int i = 0; i < columns.Length; i++)
                {
                    values[i][run] = features?[columns[i]] ?? float.NaN;
                }
            }

            binned.AddRange(columns.Select((column, i) => Of(all.Summaries[column], values[i])).OfType<BinnedColumn>());
        }

        return binned;
    }

    private static BinnedColumn? Of(Summary summary, float[] values)
    {
        float[] thresholds = ThresholdsOf(values);
        if (thresholds.Length == 0)
        {
            return null;
        }

        Span<float> padded = stackalloc float[Most];
        padded.Fill(float.PositiveInfinity);
        thresholds.CopyTo(padded);
        byte[] bins = new byte[values.Length];
        for (int run = 0; run < values.Length; run++)
        {
            int bin = 0;
            for (int step = Most / 2; step > 0; step /= 2)
            {
                bin += step * (values[run] > padded[bin + step - 1] ? 1 : 0);
            }

            bins[run] = (byte)bin;
        }

        return new BinnedColumn(summary, thresholds, bins);
    }

    /// <summary>Places thresholds in the gaps between values, so that the bins are about equally full.</summary>
    private static float[] ThresholdsOf(float[] values)
    {
        float[] known = Array.FindAll(values, float.IsFinite);
        if (known.Length > SampleSize)
        {
            var random = new SeededRandom(1);
            known = [.. Enumerable.Range(0, SampleSize).Select(_ => known[random.Next(known.Length)])];
        }

        Array.Sort(known);
        List<float> thresholds = [];
        for (int rank = 1, due = 0; rank < known.Length && thresholds.Count < Most - 1; rank++)
        {
            (float below, float above) = (known[rank - 1], known[rank]);
            if (rank >= due && above > below)
            {
                // Where the values are far apart, the middle of the gap is the safest guess.
                double quarter = float.IsInteger(below) && above == below + 1 ? 0 : ((double)above - below) / 4;
                float threshold = quarter == 0 ? below : (float)Decimals.Shortest(below + quarter, above - quarter);
                thresholds.Add(threshold < above ? threshold : below);
                due = rank + (known.Length / (Most - 1));
            }
        }

        return [.. thresholds];
    }
}
