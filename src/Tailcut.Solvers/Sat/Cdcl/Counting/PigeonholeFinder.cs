namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Refutes a formula by counting, where resolution would need exponentially many steps (Haken 1985). A pigeon is a
/// clause, and no two pigeons share a literal. A hole is a set of their literals of which binary clauses allow at most
/// one. If some pigeons have fewer holes than they need, a matching shows it.
/// </summary>
internal sealed class PigeonholeFinder(ClauseDatabase clauses, Budget budget)
{
    private const int None = -1;

    private readonly List<int> _pigeons = [];
    private readonly int[] _pigeonOf = Filled(2 * clauses.Variables.Count);
    private readonly int[] _holeOf = Filled(2 * clauses.Variables.Count);
    private readonly Vec<Lit> _candidates = new();
    private readonly LitSet _excluded = new();
    private int _holes;

    /// <summary>The clauses must be watched, and free of facts.</summary>
    public void TryToRefute()
    {
        ChoosePigeons();
        _excluded.Grow(clauses.Variables.Count);
        foreach (int pigeon in _pigeons)
        {
            foreach (Lit lit in clauses.Arena[pigeon].Lits)
            {
                if (_holeOf[lit.Code] == None)
                {
                    GrowHole(lit);
                }
            }
        }

        if (FindCrowd() is { } crowd && (clauses.Proof is null || crowd.Count <= PigeonholeProof.MaxPigeons))
        {
            if (clauses.Proof is { } proof)
            {
                new PigeonholeProof(proof, clauses.Variables.Count).Write(Tabulate(crowd));
            }

            clauses.Refute();
        }
    }

    private static int[] Filled(int length)
    {
        int[] items = new int[length];
        Array.Fill(items, None);
        return items;
    }

    // Short clauses go first, since they have the fewest holes to choose from.
    private void ChoosePigeons()
    {
        var bySize = new RadixSorter();
        foreach (int offset in clauses.Arena)
        {
            if (!clauses.Arena[offset].Has(ClauseTraits.Learned | ClauseTraits.Garbage) && MayBePigeon(offset))
            {
                bySize.Add((uint)clauses.Arena[offset].Size, offset);
            }
        }

        bySize.Sort();
        for (int place = 0; place < bySize.Count; place++)
        {
            if (MayBePigeon(bySize[place]))
            {
                foreach (Lit lit in clauses.Arena[bySize[place]].Lits)
                {
                    _pigeonOf[lit.Code] = _pigeons.Count;
                }

                _pigeons.Add(bySize[place]);
            }
        }
    }

    private bool MayBePigeon(int offset)
    {
        foreach (Lit lit in clauses.Arena[offset].Lits)
        {
            if (_pigeonOf[lit.Code] != None || clauses.Watches.Binaries(~lit).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Grows a clique greedily, with at most one literal of each pigeon.</summary>
    private void GrowHole(Lit first)
    {
        _candidates.Clear();
        foreach (Lit other in budget.IsSpent ? [] : clauses.Watches.Binaries(~first))
        {
            if (_pigeonOf[(~other).Code] != None && _holeOf[(~other).Code] == None)
            {
                _candidates.Add(~other);
            }
        }

        for (Lit member = first; member != Lit.None; member = _candidates.Count > 0 ? _candidates.Pop() : Lit.None)
        {
            _holeOf[member.Code] = _holes;
            _excluded.SetTo(_candidates.Count > 0 ? clauses.Watches.Binaries(~member) : []);
            budget.Spend(1 + (clauses.Watches.Binaries(~member).Length >> 2));
            int kept = 0;
            foreach (Lit candidate in _candidates)
            {
                _candidates[kept] = candidate;
                kept += _excluded.Contains(~candidate) && _pigeonOf[candidate.Code] != _pigeonOf[member.Code] ? 1 : 0;
            }

            _candidates.Resize(kept);
        }

        _holes++;
    }

    /// <summary>
    /// Matches pigeons to holes by augmenting paths. If one finds no path, the pigeons that its search reached have one
    /// hole too few (Hall's theorem), and are returned.
    /// </summary>
    private List<int>? FindCrowd()
    {
        (int[] owners, int[] seenBy, int[] reachedFrom) = (Filled(_holes), Filled(_holes), new int[_holes]);
        int[] matches = Filled(_pigeons.Count);
        List<int> reached = [];
        for (int start = 0; start < _pigeons.Count && !budget.IsSpent; start++)
        {
            reached.Clear();
            reached.Add(start);
            int free = None;
            for (int next = 0; next < reached.Count && free == None; next++)
            {
                foreach (Lit lit in clauses.Arena[_pigeons[reached[next]]].Lits)
                {
                    int hole = _holeOf[lit.Code];
                    budget.Spend(1);
                    if (seenBy[hole] != start && free == None)
                    {
                        (seenBy[hole], reachedFrom[hole]) = (start, reached[next]);
                        free = owners[hole] == None ? hole : None;
                        reached.Add(owners[hole]);
                    }
                }
            }

            if (free == None)
            {
                return reached;
            }

            while (free != None)
            {
                int pigeon = owners[free] = reachedFrom[free];
                (matches[pigeon], free) = (free, matches[pigeon]);
            }
        }

        return null;
    }

    /// <summary>By pigeon and hole, the literal that puts the one in the other, if there is one.</summary>
    private Lit[][] Tabulate(List<int> crowd)
    {
        Dictionary<int, int> columns = [];
        return [.. crowd.Select(pigeon =>
        {
            Lit[] row = [.. Enumerable.Repeat(Lit.None, crowd.Count - 1)];
            foreach (Lit lit in clauses.Arena[_pigeons[pigeon]].Lits)
            {
                columns.TryAdd(_holeOf[lit.Code], columns.Count);
                row[columns[_holeOf[lit.Code]]] = lit;
            }

            return row;
        })];
    }
}
