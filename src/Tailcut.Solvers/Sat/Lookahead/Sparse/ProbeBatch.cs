using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Sparse;

/// <summary>
/// Probes both values of up to <see cref="Lanes.Pairs"/> variables at once. A work list holds the literals whose mask
/// has grown, so the cost follows what the probes touch, and probes that imply the same literal share its work.
/// </summary>
internal sealed class ProbeBatch(ClauseIndex index, PathAssignment assignment)
{
    private const float GainPerLiteral = PathAssignment.BinaryWeight / 6f;

    private readonly Flat<Mask> _truth = assignment.Truth;
    private readonly Flat<bool> _isWaiting = new(2 * index.VariableCount);
    private readonly Flat<int> _touched = new((2 * index.VariableCount) + 1);

    // A ring; no literal waits twice, so it never fills.
    private readonly int[] _waiting = new int[BitOperations.RoundUpToPowerOf2((uint)(2 * index.VariableCount) + 1)];
    private readonly float[] _reductions = new float[Lanes.Count];
    private int _touchedCount;
    private int _head;
    private int _tail;
    private Mask _failed;

    /// <summary>The clause occurrences visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>By lane of the last batch: how much that probe tightened the formula.</summary>
    public ReadOnlySpan<float> Reductions => _reductions;

    /// <summary>
    /// Probes the variables that are still free, and assigns what that forces. False if the node is refuted.
    /// </summary>
    public bool Probe(ReadOnlySpan<int> variables)
    {
        (_failed, _touchedCount) = (Mask.Zero, 0);
        for (int pair = 0; pair < variables.Length; pair++)
        {
            if (assignment.IsFree(2 * variables[pair]))
            {
                Imply(2 * variables[pair], Lanes.Only(2 * pair));
                Imply((2 * variables[pair]) + 1, Lanes.Only((2 * pair) + 1));
            }
        }

        Propagate();
        bool isRefuted = Lanes.Any(Lanes.WholePairs(_failed));
        if (!isRefuted)
        {
            Measure();
        }

        foreach (int literal in ClearAndKeepForced())
        {
            isRefuted = isRefuted || !assignment.Assign(literal);
        }

        return !isRefuted;
    }

    private void Propagate()
    {
        while (_head != _tail)
        {
            int literal = _waiting[_head];
            _head = (_head + 1) & (_waiting.Length - 1);
            _isWaiting[literal] = false;
            Mask lanes = _truth[literal] & ~_failed;
            if (Lanes.Any(lanes) && !Lanes.Any(Lanes.WholePairs(_failed)))
            {
                VisitClauses(literal ^ 1, lanes);
            }
        }
    }

    private void VisitClauses(int falseLiteral, Mask lanes)
    {
        Flat<Mask> truth = _truth;
        ReadOnlySpan<int> partners = index.Partners[falseLiteral], longer = index.Longer[falseLiteral];
        ReadOnlySpan<(int, int)> pairs = index.PartnerPairs[falseLiteral];
        Work += 1 + partners.Length + pairs.Length + longer.Length;
        foreach (int partner in partners)
        {
            Imply(partner, lanes);
        }

        foreach ((int a, int b) in pairs)
        {
            Imply(a, lanes & truth[b ^ 1]);
            Imply(b, lanes & truth[a ^ 1]);
        }

        foreach (int clause in longer)
        {
            if (!assignment.IsSatisfied(clause))
            {
                VisitLonger(index.Literals[clause], lanes);
            }
        }
    }

    private void VisitLonger(ReadOnlySpan<int> clause, Mask lanes)
    {
        Flat<Mask> truth = _truth;
        Mask allFalse = lanes, allButOneFalse = lanes;
        foreach (int literal in clause)
        {
            Mask isFalse = truth[literal ^ 1];
            allButOneFalse = (allButOneFalse & isFalse) | allFalse;
            allFalse &= isFalse;
            if (!Lanes.Any(allButOneFalse))
            {
                return;
            }
        }

        _failed |= allFalse;
        foreach (int literal in clause)
        {
            Imply(literal, allButOneFalse & ~truth[literal ^ 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Imply(int literal, Mask lanes)
    {
        if (Lanes.Any(lanes & ~_truth[literal]))
        {
            Grow(literal, lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Grow(int literal, Mask lanes)
    {
        Mask before = _truth[literal];
        _truth[literal] = before | lanes;
        _failed |= lanes & _truth[literal ^ 1];

        _touched[_touchedCount] = literal;
        _touchedCount += Lanes.Any(before) ? 0 : 1;
        _waiting[_tail] = literal;
        _tail = (_tail + (_isWaiting[literal] ? 0 : 1)) & (_waiting.Length - 1);
        _isWaiting[literal] = true;
    }

    // Each literal that a probe implies counts for itself, and for the wide clauses that it shortens.
    private void Measure()
    {
        Span<float> reductions = _reductions;
        reductions.Clear();
        foreach (int literal in _touched.First(_touchedCount))
        {
            float gain = GainPerLiteral + assignment.WideSupport(literal ^ 1);
            Mask lanes = _truth[literal] & ~_failed;
            for (int word = 0; word < Mask.Count; word++)
            {
                for (ulong bits = lanes[word]; bits != 0; bits &= bits - 1)
                {
                    reductions[(64 * word) + BitOperations.TrailingZeroCount(bits)] += gain;
                }
            }
        }
    }

    // A literal is forced if, of some variable, each value either implies it or fails.
    private ReadOnlySpan<int> ClearAndKeepForced()
    {
        int count = 0;
        foreach (int literal in _touched.First(_touchedCount))
        {
            _touched[count] = literal;
            count += Lanes.Any(Lanes.WholePairs(_truth[literal] | _failed)) ? 1 : 0;
            _truth[literal] = Mask.Zero;
        }

        return _touched.First(count);
    }
}
