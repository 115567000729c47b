using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>
/// An open node, as both its children start from it. Its free variables are numbered afresh from 0, so that every pass
/// over them is short and straight.
/// </summary>
internal sealed class Level
{
    /// <summary>
    /// In <see cref="Probed"/>, a pair that tries nothing. Pair 0 never does, so it shows the node itself.
    /// </summary>
    public const int Idle = -1;

    public int VariableCount { get; set; }

    public required ClauseLists Clauses { get; init; }

    /// <summary>
    /// By literal: the probes that make it false. What a probe implies here, it implies below here too.
    /// </summary>
    public required Flat<Mask> Falsity { get; init; }

    /// <summary>By literal: see <see cref="Weigher"/>.</summary>
    public required Flat<float> Weights { get; init; }

    /// <summary>By literal: the weight of the clauses that hold it, which is 0 only if none does.</summary>
    public required Flat<float> Support { get; init; }

    /// <summary>By variable: its number in the formula.</summary>
    public required Flat<int> Origins { get; init; }

    /// <summary>By pair of lanes: the variable that it tries.</summary>
    public required Flat<int> Probed { get; init; }

    /// <summary>What <see cref="Stack"/> reserves. Only the levels that a search reaches take memory.</summary>
    public static long StackBytes(Formula formula) => (formula.VariableCount + 2L)
        * ((84L * formula.VariableCount) + (12L * formula.ClauseCount) + (2L * formula.LiteralCount));

    /// <summary>Room for the formula itself and for a node at every depth.</summary>
    public static Level[] Stack(Formula formula)
    {
        int count = formula.VariableCount + 2;
        int variables = (formula.VariableCount + 8) & ~7;
        int clauses = formula.ClauseCount + 1;
        Func<int, Flat<Binary>> binaries = Slices<Binary>(count, clauses);
        Func<int, Flat<Ternary>> ternaries = Slices<Ternary>(count, clauses);
        Func<int, Flat<ushort>> longer = Slices<ushort>(count, formula.LiteralCount + clauses + 4);
        Func<int, Flat<Mask>> falsity = Slices<Mask>(count, 2 * variables);
        Func<int, Flat<float>> weights = Slices<float>(count, 2 * variables);
        Func<int, Flat<float>> support = Slices<float>(count, 2 * variables);
        Func<int, Flat<int>> origins = Slices<int>(count, variables);
        Func<int, Flat<int>> probed = Slices<int>(count, Lanes.Pairs);
        return [.. Enumerable.Range(0, count).Select(depth => new Level
        {
            Clauses = new(binaries(depth), ternaries(depth), longer(depth)),
            Falsity = falsity(depth),
            Weights = weights(depth),
            Support = support(depth),
            Origins = origins(depth),
            Probed = probed(depth),
        })];
    }

    private static Func<int, Flat<T>> Slices<T>(int count, int length)
        where T : unmanaged
    {
        var whole = new Flat<T>(count * length, isCleared: false);
        return index => whole.From(index * length);
    }
}
