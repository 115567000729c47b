namespace Tailcut;

/// <summary>Endless sequences of cutoffs. They only add and multiply, so they are the same on every machine.</summary>
internal static class Sequences
{
    public static IEnumerable<double> Constant(double cutoff) => Geometric(cutoff, 1);

    public static IEnumerable<double> Geometric(double first, double factor)
    {
        for (double cutoff = first; ; cutoff *= factor)
        {
            yield return cutoff;
        }
    }

    // A long run follows once the short ones have had 19 times its cutoff.
    public static IEnumerable<double> Mostly(double cutoff)
    {
        for (long multiple = 2; ; multiple *= 2)
        {
            for (long run = 0; run < 19 * multiple; run++)
            {
                yield return cutoff;
            }

            yield return cutoff * multiple;
        }
    }

    // Knuth's reluctant doubling: the n-th group doubles up to the lowest set bit of n.
    public static IEnumerable<double> Luby(double unit)
    {
        for (long group = 1; ; group++)
        {
            for (long multiple = 1; multiple <= (group & -group); multiple *= 2)
            {
                yield return unit * multiple;
            }
        }
    }
}
