namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Says how long a learned clause is kept unused, by its glue (Oh 2015). The limits follow the formula: the first tier
/// holds the glues behind half of all uses in conflicts, and the first two hold nine tenths.
/// </summary>
internal sealed class Tiers
{
    /// <summary>The freshness of a clause just used, and so the reductions that a first-tier clause outlasts.</summary>
    public const byte Fresh = 31;

    private readonly long[] _usesByGlue = new long[64];

    public int First { get; private set; } = 2;

    public int Second { get; private set; } = 6;

    public void CountUse(int glue) => _usesByGlue[Math.Min(glue, _usesByGlue.Length - 1)]++;

    /// <summary>Whether a clause is safe from this reduction, before its freshness is counted down.</summary>
    public bool Protects(Clause clause) =>
        clause.Glue <= First ? clause.Freshness > 0 : clause.Glue <= Second && clause.Freshness >= Fresh - 1;

    public void Update()
    {
        First = GlueAtShare(0.5);
        Second = GlueAtShare(0.9);
    }

    private int GlueAtShare(double share)
    {
        double wanted = share * _usesByGlue.Sum();
        int glue = 0;
        for (long uses = _usesByGlue[0]; uses < wanted; uses += _usesByGlue[glue])
        {
            glue++;
        }

        return Math.Clamp(glue, 1, _usesByGlue.Length - 2);
    }
}
