namespace Tailcut.Solvers.Sat.Lookahead;

/// <summary>The scored variables of one node, and the randomized choice among them.</summary>
internal sealed class Ranking(LookaheadOptions options)
{
    public const int Capacity = 2048;

    // Satz's K: the product, which favours an even split, counts for much more than the sum.
    private const double Balance = 1024;

    private readonly double[] _scores = new double[Capacity];
    private readonly int[] _branches = new int[Capacity];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds a variable, given how much <paramref name="branch"/> and its sibling each tighten the formula.</summary>
    public void Add(int branch, double reduction, double siblingReduction)
    {
        _scores[Count] = (Balance * reduction * siblingReduction) + reduction + siblingReduction;

        // The looser side is the likelier to hold a model, so it goes first.
        _branches[Count++] = branch ^ (siblingReduction < reduction ? 1 : 0) ^ Tune.Flip;
    }

    /// <summary>The branch to take first.</summary>
    public int Choose(SeededRandom random)
    {
        ReadOnlySpan<double> scores = _scores.AsSpan(0, Count);
        return _branches[options switch
        {
            { Noise: { } percent } => Choice.WithinPercent(scores, percent, random),
            { NoiseRank: { } fraction } => Choice.TopFraction(scores, fraction, random),
            _ => FirstBest(scores),
        }];
    }

    private static int FirstBest(ReadOnlySpan<double> scores)
    {
        int best = 0;
        for (int i = 1; i < scores.Length; i++)
        {
            best = scores[i] > scores[best] ? i : best;
        }

        return best;
    }
}
