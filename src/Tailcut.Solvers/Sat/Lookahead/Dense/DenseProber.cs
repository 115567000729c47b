using System.Runtime.Intrinsics;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>
/// Looks ahead in a small formula, where a probe touches much of it. The probes live on down the tree: a child starts
/// from its parent's lanes, and a branch is the failure of the other value's lane. Branches are lane numbers.
/// </summary>
internal sealed class DenseProber : Prober
{
    /// <summary>
    /// Scores here seldom tie, so restarts need a band. This one makes a refutation about 2 % larger.
    /// </summary>
    public const double DefaultNoise = 10;

    private const long MaxBytes = 128 << 20;
    private const int WeighingRounds = 2;

    // Level 0 is the formula itself, and level d + 1 the path's node at depth d.
    private readonly Level[] _levels;
    private readonly Sweeper _sweeper;
    private readonly CandidateQueue _candidates = new();
    private readonly Flat<int> _names;
    private readonly bool[] _values;
    private int _parent;
    private Mask _excluded;

    public DenseProber(Formula formula)
    {
        int variables = formula.VariableCount;
        _levels = Level.Stack(formula);
        (_sweeper, _names, _values) = (new(variables), new(2 * variables), new bool[variables]);
        Load(formula, _levels[0]);
    }

    /// <summary>Whether the formula can be held at all.</summary>
    public static bool Fits(Formula formula) =>
        formula is { ClauseCount: > 0, VariableCount: <= CandidateQueue.Capacity }
        && Level.StackBytes(formula) <= MaxBytes
        && Lengths(formula).All(length => length is >= 2 and <= Weigher.LongestClause);

    /// <summary>
    /// Whether sweeping is the better way to probe it. Mostly binary clauses mean long chains of implications, which a
    /// work list follows better unless the variables are few.
    /// </summary>
    public static bool Suits(Formula formula) => Fits(formula)
        && (formula.VariableCount <= Lanes.Count
            || 2 * Lengths(formula).Count(length => length == 2) < formula.ClauseCount);

    public override void ReturnToRoot() => (_parent, _excluded) = (0, Mask.Zero);

    public override void Enter(int depth, int branch) => (_parent, _excluded) = (depth + 1, Lanes.Only(branch ^ 1));

    public override Conclusion Examine(Ranking ranking)
    {
        Level parent = _levels[_parent];
        if (!_sweeper.Propagate(parent, _excluded))
        {
            return Conclusion.Refuted;
        }

        Level node = _levels[_parent + 1];
        RenameVariables(parent, node);
        node.Clauses.Shrink(parent.Clauses, _names);
        if (node.Clauses.IsEmpty)
        {
            return Conclusion.Satisfied;
        }

        InheritProbes(parent, node);
        for (int round = 0; round < WeighingRounds; round++)
        {
            Weigher.Refine(node);
        }

        StartProbes(node);
        Rank(node, ranking);
        return Conclusion.Open;
    }

    public override Residue Measure()
    {
        (Level parent, Level node) = (_levels[_parent], _levels[_parent + 1]);
        (int binary, int longer) = (node.Clauses.Binaries.Length, node.Clauses.Ternaries.Length);
        for (ReadOnlySpan<ushort> rest = node.Clauses.Longer; !rest.IsEmpty; longer++)
        {
            ClauseLists.Take(ref rest);
        }

        int free = node.VariableCount;
        return new Residue(free, binary + longer, binary, parent.VariableCount - free,
            Sum(node.Support.First(2 * free)) / (2 * free));
    }

    public override bool[] Model() => _values;

    private static float Sum(ReadOnlySpan<float> values)
    {
        Vector128<float> sums = default;
        for (; values.Length >= Vector128<float>.Count; values = values[Vector128<float>.Count..])
        {
            sums += Vector128.Create(values);
        }

        return Vector128.Sum(sums) + (values.IsEmpty ? 0 : values[0] + values[1]);
    }

    private static IEnumerable<int> Lengths(Formula formula) =>
        Enumerable.Range(0, formula.ClauseCount).Select(clause => formula[clause].Length);

    private void Load(Formula formula, Level level)
    {
        level.VariableCount = formula.VariableCount;
        level.Clauses.Load(formula);
        level.Falsity.First(2 * formula.VariableCount).Clear();
        level.Weights.First(2 * formula.VariableCount).Fill(Weigher.Mean);
        level.Probed.First(Lanes.Pairs).Fill(Level.Idle);
        for (int variable = 0; variable < formula.VariableCount; variable++)
        {
            level.Origins[variable] = variable;
        }

        Weigher.Refine(level);
        StartProbes(level);
    }

    // Numbers the free variables afresh. The others, fixed or pure, leave their value in the model.
    private void RenameVariables(Level parent, Level node)
    {
        (Flat<Mask> falsity, Flat<int> names) = (_sweeper.Falsity, _names);
        (Flat<float> support, Flat<float> weights, Flat<int> origins) =
            (parent.Support, parent.Weights, parent.Origins);
        int count = 0;
        for (int variable = 0; variable < parent.VariableCount; variable++)
        {
            nint positive = 2 * variable, negative = positive + 1;
            int isTrue = (int)falsity[negative].ToScalar() & 1, isFalse = (int)falsity[positive].ToScalar() & 1;
            if ((support[positive] == 0 | support[negative] == 0) && (isTrue | isFalse) == 0)
            {
                (isTrue, isFalse) = support[negative] == 0 ? (1, 0) : (0, 1);
            }

            int isFree = 1 - isTrue - isFalse;
            int code = (2 * count) << Code.Shift;
            names[positive] = (code * isFree) | (Code.True * isTrue) | (Code.False * isFalse);
            names[negative] = ((code | Code.Not) * isFree) | (Code.True * isFalse) | (Code.False * isTrue);
            _values[origins[variable]] = isTrue != 0;

            node.Origins[count] = origins[variable];
            (node.Weights[2 * count], node.Weights[(2 * count) + 1]) = (weights[positive], weights[negative]);
            (node.Falsity[2 * count], node.Falsity[(2 * count) + 1]) = (falsity[positive], falsity[negative]);
            count += isFree;
        }

        node.VariableCount = count;
    }

    // Keeps the probes of the variables that are still free, and wipes the other lanes.
    private void InheritProbes(Level parent, Level node)
    {
        Span<ulong> kept = stackalloc ulong[Mask.Count];
        (Flat<int> before, Flat<int> after, Flat<int> names) = (parent.Probed, node.Probed, _names);
        for (int word = 0; word < kept.Length; word++)
        {
            ulong lanes = 0;
            for (int pair = 32 * word; pair < 32 * (word + 1); pair++)
            {
                int name = before[pair] == Level.Idle ? Code.True : names[2 * before[pair]];
                int isFree = name < Code.False ? 1 : 0;
                after[pair] = (name >> (Code.Shift + 1)) | (isFree - 1);
                lanes |= (ulong)(3 * isFree) << (2 * pair);
            }

            kept[word] = lanes;
        }

        Mask keptLanes = Vector256.Create<ulong>(kept);
        foreach (ref Mask lanes in node.Falsity.First(2 * node.VariableCount))
        {
            lanes &= keptLanes;
        }
    }

    // Gives the idle pairs to the variables, of those with none, that split the formula best.
    private void StartProbes(Level node)
    {
        _candidates.Reset(node.VariableCount);
        for (int variable = 0; variable < node.VariableCount; variable++)
        {
            _candidates.Add(variable, node.Support[2 * variable] * node.Support[(2 * variable) + 1]);
        }

        Span<int> probed = node.Probed.First(Lanes.Pairs);
        foreach (int variable in probed)
        {
            if (variable != Level.Idle)
            {
                _candidates.Remove(variable);
            }
        }

        for (int pair = 1; pair < probed.Length; pair++)
        {
            if (probed[pair] == Level.Idle)
            {
                if (!_candidates.TryTakeBest(out int variable))
                {
                    return;
                }

                probed[pair] = variable;
                node.Falsity[(2 * variable) + 1] |= Lanes.Only(2 * pair);
                node.Falsity[2 * variable] |= Lanes.Only((2 * pair) + 1);
            }
        }
    }

    private static void Rank(Level node, Ranking ranking)
    {
        ranking.Clear();
        for (int pair = 1; pair < Lanes.Pairs; pair++)
        {
            if (node.Probed[pair] is var variable and not Level.Idle)
            {
                // The looser side is the likelier to hold a model, so it goes first.
                float ifTrue = node.Support[(2 * variable) + 1], ifFalse = node.Support[2 * variable];
                ranking.Add((2 * pair) + (ifFalse < ifTrue ? 1 : 0),
                    float.MinNative(ifTrue, ifFalse), float.MaxNative(ifTrue, ifFalse));
            }
        }
    }
}
