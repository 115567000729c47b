namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Cook's proof of the pigeonhole principle (1976). Each step defines new variables for a problem with one pigeon and
/// one hole fewer: whoever is in the last hole moves to the hole of the last pigeon.
/// </summary>
/// <param name="proof">Takes the steps.</param>
/// <param name="variables">The variables from this number on are not in use.</param>
internal sealed class PigeonholeProof(ProofLog proof, int variables)
{
    /// <summary>The proof for n pigeons has about n⁴ / 4 lines, which is 25 million for this many.</summary>
    public const int MaxPigeons = 100;

    private int _nextVariable = variables;

    /// <param name="places">By pigeon and hole, a literal or none. There is one hole fewer than pigeons.</param>
    public void Write(Lit[][] places)
    {
        foreach (Lit[] row in places)
        {
            foreach (ref Lit place in row.AsSpan())
            {
                if (place == Lit.None)
                {
                    place = Lit.Positive(_nextVariable++);
                    proof.Add([~place]);
                }
            }
        }

        while (places.Length > 2)
        {
            places = Reduce(places);
        }
    }

    private Lit[][] Reduce(Lit[][] places)
    {
        Lit[] lastPigeon = places[^1];
        Lit[][] fewer = [.. places[..^1].Select(
            row => row[..^1].Select((place, hole) => Define(place, row[^1], lastPigeon[hole])).ToArray())];
        for (int pigeon = 0; pigeon < fewer.Length; pigeon++)
        {
            for (int hole = 0; hole < fewer.Length - 1; hole++)
            {
                foreach (Lit[] other in fewer.AsSpan(0, pigeon))
                {
                    ReadOnlySpan<Lit> lemma = [~fewer[pigeon][hole], ~other[hole], places[pigeon][hole]];
                    proof.Add(lemma);
                    proof.Add(lemma[..2]);
                    proof.Delete(lemma);
                }
            }
        }

        Array.ForEach(fewer, row => proof.Add(row));
        return fewer;
    }

    /// <summary>A new variable for "stays, or leaves and takes". A checker wants it first in each clause.</summary>
    private Lit Define(Lit stays, Lit leaves, Lit takes)
    {
        Lit defined = Lit.Positive(_nextVariable++);
        proof.Add([~defined, stays, leaves]);
        proof.Add([~defined, stays, takes]);
        proof.Add([defined, ~stays]);
        proof.Add([defined, ~leaves, ~takes]);
        return defined;
    }
}
