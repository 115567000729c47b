namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// States that at most k of n literals are true, by sorting them with a network that keeps only the first k + 1
/// outputs (Abío and others 2013). That takes about n log² k clauses, and unit propagation finds all that follows.
/// </summary>
/// <param name="external">Takes the clauses.</param>
/// <param name="newLiteral">Makes a variable that the user does not see.</param>
internal sealed class Cardinality(External external, Func<Lit> newLiteral)
{
    // Up to these sizes, a clause for each pair is as good as a network.
    private const int MaxForPairs = 32;
    private const int MaxPairsToMerge = 36;

    public void AddAtMost(long most, Lit[] lits)
    {
        if (most < 0)
        {
            external.Add([]);
        }
        else if (most == lits.Length - 1)
        {
            external.Add(Array.ConvertAll(lits, lit => ~lit));
        }
        else if (most == 0)
        {
            Array.ForEach(lits, lit => external.Add([~lit]));
        }
        else if (most == 1 && lits.Length <= MaxForPairs)
        {
            for (int place = 0; place < lits.Length; place++)
            {
                Array.ForEach(lits[..place], earlier => external.Add([~earlier, ~lits[place]]));
            }
        }
        else if (most < lits.Length)
        {
            external.Add([~Sort(lits, (int)most + 1)[most]]);
        }
    }

    private static Lit[] EveryOther(Lit[] lits, int first) => [.. lits.Where((_, place) => place % 2 == first)];

    /// <summary>Gives at most so many outputs, of which the one at place i is true if more than i inputs are.</summary>
    private Lit[] Sort(Lit[] lits, int outputs) => lits.Length == 1
        ? lits
        : Merge(Sort(lits[..(lits.Length / 2)], outputs), Sort(lits[(lits.Length / 2)..], outputs), outputs);

    // This is Batcher's odd-even merge.
    private Lit[] Merge(Lit[] first, Lit[] second, int outputs)
    {
        outputs = Math.Min(outputs, first.Length + second.Length);
        (first, second) = (first[..Math.Min(outputs, first.Length)], second[..Math.Min(outputs, second.Length)]);
        if ((long)first.Length * second.Length <= MaxPairsToMerge)
        {
            return MergeByPairs(first, second, outputs);
        }

        Lit[] even = Merge(EveryOther(first, 0), EveryOther(second, 0), (outputs / 2) + 1);
        Lit[] odd = Merge(EveryOther(first, 1), EveryOther(second, 1), outputs / 2);
        List<Lit> merged = [even[0]];
        for (int place = 0; merged.Count < outputs; place++)
        {
            merged.AddRange(Merge(
                place + 1 < even.Length ? [even[place + 1]] : [],
                place < odd.Length ? [odd[place]] : [],
                outputs - merged.Count));
        }

        return [.. merged];
    }

    private Lit[] MergeByPairs(Lit[] first, Lit[] second, int outputs)
    {
        if (first is [] || second is [])
        {
            return [.. first, .. second];
        }

        Lit[] merged = [.. Enumerable.Range(0, outputs).Select(_ => newLiteral())];
        for (int some = 0; some <= first.Length; some++)
        {
            for (int more = some == 0 ? 1 : 0; more <= second.Length && some + more <= outputs; more++)
            {
                Lit sum = merged[some + more - 1];
                external.Add(some == 0 ? [~second[more - 1], sum]
                    : more == 0 ? [~first[some - 1], sum]
                    : [~first[some - 1], ~second[more - 1], sum]);
            }
        }

        return merged;
    }
}
