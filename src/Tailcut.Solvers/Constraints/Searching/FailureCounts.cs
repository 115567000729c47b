namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>How often each variable has had a part in a failure.</summary>
/// <param name="variables">How many there are.</param>
/// <param name="favoursRecent">Whether each failure counts for more than the one before.</param>
internal sealed class FailureCounts(int variables, bool favoursRecent)
{
    private const double Growth = 1.05;
    private const double Ceiling = 1e100;

    private readonly double[] _counts = new double[variables];

    /// <summary>What the next failure counts for.</summary>
    public double Unit { get; private set; } = 1;

    public double this[int x] => _counts[x];

    public void Add(int x) => _counts[x] += Unit;

    /// <summary>Call it after the variables of each failure.</summary>
    public void Age()
    {
        if (favoursRecent && (Unit *= Growth) > Ceiling)
        {
            foreach (ref double count in _counts.AsSpan())
            {
                count /= Ceiling;
            }

            Unit /= Ceiling;
        }
    }

    public void Clear() => Array.Clear(_counts);
}
