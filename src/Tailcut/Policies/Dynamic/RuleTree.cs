namespace Tailcut.Watching;

/// <summary>
/// A node in a <see cref="RuleTree"/>. A run stays here until it has made <paramref name="Checkpoint"/> reports, and
/// then goes to one side or the other. At a leaf it stays for good.
/// </summary>
/// <param name="Arrival">The reports that a run has made when it comes here.</param>
/// <param name="Checkpoint">At least <paramref name="Arrival"/>; 0 at a leaf.</param>
/// <param name="Summary">What is asked, which is known by the checkpoint.</param>
/// <param name="Threshold">A value above it goes high. Any other, a missing one too, goes to the next node.</param>
/// <param name="High">The node of the high side.</param>
internal readonly record struct Rule(
    int Arrival, int Checkpoint = 0, Summary Summary = default, float Threshold = 0, int High = 0)
{
    public bool IsLeaf => Checkpoint == 0;

    /// <summary>Whether a run spends anything here, so that the node has a cutoff.</summary>
    public bool Holds => Checkpoint != Arrival || IsLeaf;
}

/// <summary>
/// A decision tree over a run's first reports, in preorder. Kautz et al.'s tree asks all its questions at one
/// checkpoint; this one may ask more at later ones.
/// </summary>
internal sealed class RuleTree(Rule[] rules) : IEquatable<RuleTree>
{
    public const int MaxDepth = 40, MaxRules = 10_000;

    /// <summary>The tree with no questions, which amounts to a fixed cutoff.</summary>
    public static RuleTree Blind { get; } = new([new Rule(0)]);

    public int Count => rules.Length;

    public bool IsBlind => rules.Length == 1;

    public IEnumerable<int> Leaves => Enumerable.Range(0, Count).Where(node => rules[node].IsLeaf);

    public IEnumerable<int> Questions => Enumerable.Range(0, Count).Where(node => !rules[node].IsLeaf);

    /// <summary>The checkpoints at which it asks, in rising order.</summary>
    public int[] Checkpoints => [.. Questions.Select(node => rules[node].Checkpoint).Distinct().Order()];

    public ref readonly Rule this[int node] => ref rules[node];

    private Rule[] Rules => rules;

    public bool Equals(RuleTree? other) => other is not null && rules.AsSpan().SequenceEqual(other.Rules);

    public override bool Equals(object? obj) => Equals(obj as RuleTree);

    public override int GetHashCode() => rules.Aggregate(0, HashCode.Combine);

    public int Follow(int node, float answer) => answer > rules[node].Threshold ? rules[node].High : node + 1;

    /// <summary>By node: where the feature that it asks about stands in a report; −1 if it is not there.</summary>
    public int[] FeaturesAmong(IReadOnlyList<string> offered)
    {
        string[] names = [.. offered];
        return Array.ConvertAll(rules, rule =>
            rule.IsLeaf || rule.Summary.Statistic == Statistic.Cost ? 0 : Array.IndexOf(names, rule.Summary.Feature));
    }

    /// <summary>The most that a run can cost under these cutoffs.</summary>
    public double Longest(double[] cutoffs, int node = 0) => (rules[node].Holds ? cutoffs[node] : 0)
        + (rules[node].IsLeaf ? 0 : Math.Max(Longest(cutoffs, node + 1), Longest(cutoffs, rules[node].High)));

    /// <summary>This tree without the questions whose answers change nothing under these cutoffs.</summary>
    public RuleTree Simplified(double[] cutoffs)
    {
        bool AllAre(int node, double cutoff) => rules[node].Holds
            ? cutoffs[node] == cutoff && (rules[node].IsLeaf || cutoff == 0)
            : AllAre(node + 1, cutoff) && AllAre(rules[node].High, cutoff);

        double FirstCutoff(int node) => rules[node].Holds ? cutoffs[node] : FirstCutoff(node + 1);

        List<Rule> kept = [];
        void Copy(int node)
        {
            int copy = kept.Count;
            kept.Add(new Rule(rules[node].Arrival));
            if (!AllAre(node, FirstCutoff(node)))
            {
                Copy(node + 1);
                kept[copy] = rules[node] with { High = kept.Count };
                Copy(rules[node].High);
            }
        }

        Copy(0);
        return new RuleTree([.. kept]);
    }
}
