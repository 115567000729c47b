using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Gives the reason of any forced literal as a clause, whatever forced it.</summary>
internal sealed class Reasons(ClauseDatabase clauses, ITheory? theory)
{
    private readonly ClauseArena _arena = clauses.Arena;
    private readonly Vec<Lit> _explanations = new();

    /// <summary>The reason's false literals, and perhaps the forced one among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Lit> Of(ref Assignment forced) => forced.Cause switch
    {
        Cause.Clause => _arena[forced.Reason].Lits,
        Cause.Binary => MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<int, Lit>(ref forced.Reason), 1),
        _ => Explain(forced),
    };

    /// <summary>Ends the life of the theory's explanations given so far.</summary>
    public void Forget() => _explanations.Clear();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<Lit> Explain(in Assignment forced)
    {
        int start = _explanations.Count;
        theory!.Explain(clauses.Trail[forced.Position], forced.Reason, _explanations);
        return _explanations.Span[start..];
    }
}
