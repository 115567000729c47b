using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// The shortest clauses that the engines of an optimisation have learned. They are kept as atoms, since each engine
/// numbers its literals in its own way. They hold for every solution that is better than the best so far.
/// </summary>
/// <param name="variables">The variables that all engines have in common.</param>
internal sealed class SharedClauses(int variables)
{
    public const int MaxSize = 2;

    private const int Capacity = 200_000;

    private readonly Lock _gate = new();
    private readonly List<(Channel Author, Atom[] Clause)> _clauses = [];

    public void Add(Channel author, Atom[] clause)
    {
        lock (_gate)
        {
            if (_clauses.Count < Capacity && Array.TrueForAll(clause, atom => !atom.IsNone && atom.Var < variables))
            {
                _clauses.Add((author, clause));
            }
        }
    }

    /// <summary>The other engines' clauses from a place on, which is moved to the end.</summary>
    public Atom[][] Read(Channel reader, ref int place)
    {
        lock (_gate)
        {
            (int start, place) = (place, _clauses.Count);
            return [.. _clauses.Skip(start).Where(it => it.Author != reader).Select(it => it.Clause)];
        }
    }
}
