using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>Posts one all-different constraint at the strength asked.</summary>
internal sealed class DistinctPoster(Network network, int[] variables)
{
    // The most clauses of the form "not both take this value".
    private const int MaxPairs = 40_000;

    // The most pairs of a variable and a value that are looked at one by one.
    private const int MaxListed = 1 << 18;

    private readonly Store _store = network.Store;

    public void Post(Strength strength)
    {
        if (variables.Length < 2)
        {
            return;
        }

        (int min, int max) = (variables.Min(_store.Min), variables.Max(_store.Max));
        long width = (long)max - min + 1;
        if (width < variables.Length || variables.Distinct().Count() < variables.Length)
        {
            network.Require();
            return;
        }

        bool isInClauses = network.IsLearning && PostClauses();
        if (!isInClauses)
        {
            network.Post(new DistinctValues(_store, variables));
        }

        if (strength == Strength.Domain && width <= Doubled<Doubled<FourWords>>.Capacity)
        {
            // On quasigroups the matching halves the conflicts, and more than doubles the cost of each.
            if (!isInClauses)
            {
                network.Post(Matching(min >= 0 && max < OneWord.Capacity ? 0 : min, max));
            }
        }
        else if (strength is Strength.Bounds or Strength.Domain)
        {
            network.Post(new DistinctBounds(_store, variables, SignedView.Plain));
            network.Post(new DistinctBounds(_store, variables, SignedView.Negated));
        }
    }

    private DomainPropagator Matching(int first, int last)
    {
        int width = last - first + 1;
        return width <= OneWord.Capacity ? new DistinctDomains<OneWord>(_store, variables, first, width)
            : width <= FourWords.Capacity ? new DistinctDomains<FourWords>(_store, variables, first, width)
            : new DistinctDomains<Doubled<Doubled<FourWords>>>(_store, variables, first, width);
    }

    /// <summary>
    /// Says that each value is taken, if all must be. True if clauses also keep each to one variable.
    /// </summary>
    private bool PostClauses()
    {
        if (variables.Sum(x => _store.Given(x).Size) > MaxListed)
        {
            return false;
        }

        Atom[][] takers = [.. variables
            .SelectMany(x => _store.Given(x).Values().Select(value => Atom.Equal(x, value)))
            .GroupBy(atom => atom.Value, (_, atoms) => atoms.ToArray())];
        long pairs = takers.Sum(atoms => atoms.Length * (atoms.Length - 1L) / 2);
        bool isSmall = pairs <= MaxPairs && network.AffordPairs(pairs);
        foreach (Atom[] atoms in takers)
        {
            if (takers.Length <= variables.Length)
            {
                network.Require(takers.Length == variables.Length ? atoms : []);
            }

            for (int one = 0; isSmall && one < atoms.Length; one++)
            {
                for (int other = 0; other < one; other++)
                {
                    network.Imply(atoms[one], !atoms[other]);
                }
            }
        }

        return isSmall;
    }
}
