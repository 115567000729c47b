namespace Tailcut;

/// <summary>
/// Runs as the estimators see them: at each distinct cost, in rising order, how many were solved, failed or cut off.
/// The counts are real numbers, so that a resample is the same costs with other weights.
/// </summary>
internal sealed class Tally
{
    // Shared arrays of zeros, by length. A log of many instances has many short tallies, and few of those need counts
    // for all three outcomes.
    private static readonly double[][] Zeros = [.. Enumerable.Range(0, 33).Select(length => new double[length])];

    /// <summary>With counts that are all zero, to be filled in. Those of any other tally must not be written.</summary>
    public Tally(double[] costs)
        : this(costs, hasFailed: true, hasCutOff: true)
    {
    }

    private Tally(double[] costs, bool hasFailed, bool hasCutOff)
    {
        double[] Counts(bool isUsed) =>
            isUsed || costs.Length >= Zeros.Length ? new double[costs.Length] : Zeros[costs.Length];
        (Costs, Solved, Failed, CutOff) = (costs, Counts(isUsed: true), Counts(hasFailed), Counts(hasCutOff));
    }

    public double[] Costs { get; }

    public double[] Solved { get; }

    public double[] Failed { get; }

    public double[] CutOff { get; }

    public int Length => Costs.Length;

    public static Tally Of(ReadOnlySpan<Run> runs)
    {
        var keys = new Keys(runs.Length);
        foreach (ref readonly Run run in runs)
        {
            if (!(run.Cost >= 0 && double.IsFinite(run.Cost)))
            {
                throw new ArgumentOutOfRangeException(nameof(runs), run.Cost, "A cost must be finite, and at least 0.");
            }

            keys.Add(run.Cost, run.Outcome, 1);
        }

        return keys.ToTally();
    }

    /// <summary>Of so many runs that another tally has already accepted.</summary>
    public static Tally Of(IEnumerable<Run> runs, int count)
    {
        var keys = new Keys(count);
        foreach (Run run in runs)
        {
            keys.Add(run.Cost, run.Outcome, 1);
        }

        return keys.ToTally();
    }

    /// <summary>The runs of all these tallies, as if they were on one instance.</summary>
    public static Tally Pool(IReadOnlyList<Tally> parts)
    {
        var keys = new Keys((int)parts.Sum(part => part.Solved.Sum() + part.Failed.Sum() + part.CutOff.Sum()));
        foreach (Tally part in parts)
        {
            for (int index = 0; index < part.Length; index++)
            {
                keys.Add(part.Costs[index], Outcome.Solved, (int)part.Solved[index]);
                keys.Add(part.Costs[index], Outcome.Failed, (int)part.Failed[index]);
                keys.Add(part.Costs[index], Outcome.CutOff, (int)part.CutOff[index]);
            }
        }

        return keys.ToTally();
    }

    public double Total(int index) => Solved[index] + Failed[index] + CutOff[index];

    public double Ended(int index) => Solved[index] + Failed[index];

    /// <summary>Walks both sorted lists, fills the tally if there is one, and counts the distinct costs.</summary>
    private static int Merge(ReadOnlySpan<ulong> others, ReadOnlySpan<ulong> failures, Tally? tally)
    {
        int index = -1;
        ulong last = ulong.MaxValue;
        for (int other = 0, failure = 0; other < others.Length || failure < failures.Length;)
        {
            bool isFailure = other == others.Length || (failure < failures.Length && failures[failure] < others[other]);
            ulong key = isFailure ? failures[failure++] : others[other++];
            index += key >> 1 == last ? 0 : 1;
            last = key >> 1;
            if (tally is not null)
            {
                tally.Costs[index] = BitConverter.UInt64BitsToDouble(last);
                (isFailure ? tally.Failed : (key & 1) == 1 ? tally.CutOff : tally.Solved)[index]++;
            }
        }

        return index + 1;
    }

    /// <summary>
    /// Runs on their way into a tally. A cost's bits rise with it and leave the sign bit free, so integers sort the
    /// runs and carry one bit of the outcome. Failures fill the array from its end.
    /// </summary>
    private struct Keys(int runs)
    {
        private readonly ulong[] _keys = new ulong[runs];
        private int _others, _failures;
        private bool _hasCutOff;

        public void Add(double cost, Outcome outcome, int count)
        {
            ulong key = (BitConverter.DoubleToUInt64Bits(cost) << 1) | (outcome == Outcome.CutOff ? 1UL : 0);
            for (; count > 0; count--)
            {
                _keys[outcome == Outcome.Failed ? _keys.Length - ++_failures : _others++] = key;
                _hasCutOff |= outcome == Outcome.CutOff;
            }
        }

        public readonly Tally ToTally()
        {
            Span<ulong> others = _keys.AsSpan(0, _others), failures = _keys.AsSpan(_others);
            others.Sort();
            failures.Sort();
            var tally = new Tally(new double[Merge(others, failures, null)], _failures > 0, _hasCutOff);
            Merge(others, failures, tally);
            return tally;
        }
    }
}
