using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints;

// The constraints over lists. Every index counts from 0.
public sealed partial class Model
{
    /// <summary>No two are equal.</summary>
    public void AllDifferent(params IEnumerable<IntExpr> values) => Add(new Constraint.AllDifferent(VarsOf(values)));

    /// <summary>Together they equal one of the rows.</summary>
    public void Table(IEnumerable<IntExpr> values, IEnumerable<IReadOnlyList<int>> rows)
    {
        Var[] variables = VarsOf(values);
        ArgumentOutOfRangeException.ThrowIfZero(variables.Length, nameof(values));
        Add(new Constraint.Table(variables, [.. rows.SelectMany(row => row.Count == variables.Length
            ? row.Select(value => Fit(value))
            : throw new ArgumentException("Each row needs a number for each of the values.", nameof(rows)))]));
    }

    /// <summary>Each of the numbers occurs among the values as often as its count says.</summary>
    public void Cardinality(IEnumerable<IntExpr> values, params IEnumerable<(int Number, IntExpr Count)> counts)
    {
        (int Number, IntExpr Count)[] pairs = [.. counts];
        Add(new Constraint.Cardinality(
            VarsOf(values), [.. pairs.Select(pair => Fit(pair.Number))], VarsOf(pairs.Select(pair => pair.Count)),
            IsClosed: false));
    }

    /// <summary>They are permutations that undo each other: forward[i] is j exactly when backward[j] is i.</summary>
    public void Inverse(IEnumerable<IntExpr> forward, IEnumerable<IntExpr> backward) =>
        Add(new Constraint.Inverse(VarsOf(forward), 0, VarsOf(backward), 0));

    /// <summary>Each names the index that comes next, on one round trip through them all.</summary>
    public void Circuit(IEnumerable<IntExpr> next) => Add(new Constraint.Circuit(VarsOf(next), 0));

    /// <summary>The same, but an index that names itself is left out of the trip. All may be.</summary>
    public void Subcircuit(IEnumerable<IntExpr> next) =>
        Add(new Constraint.Circuit(VarsOf(next), 0) { MaySkip = true });

    /// <summary>An automaton that reads the symbols in order ends in an accepting state.</summary>
    /// <param name="symbols">What it reads.</param>
    /// <param name="moves">
    /// The next state by state and symbol, or −1 where that symbol may not come. It starts in 0.
    /// </param>
    /// <param name="accepting">The states in which it may end.</param>
    public void Regular(IEnumerable<IntExpr> symbols, int[,] moves, IEnumerable<int> accepting)
    {
        ArgumentNullException.ThrowIfNull(moves);
        int StateOf(int state) => state >= -1 && state < moves.GetLength(0)
            ? state + 1
            : throw new ArgumentException($"The automaton has no state {state}.", nameof(moves));

        ArgumentOutOfRangeException.ThrowIfZero(moves.Length, nameof(moves));
        Add(new Constraint.Regular(
            VarsOf(symbols.Select(symbol => symbol + 1)), moves.GetLength(1), [.. moves.Cast<int>().Select(StateOf)], 1,
            Domain.Of(accepting.Select(StateOf).Where(state => state > 0))));
    }

    /// <summary>No two tasks run at once. One with no duration may lie anywhere, and none has less.</summary>
    public void Disjunctive(params IEnumerable<(IntExpr Start, IntExpr Duration)> tasks)
    {
        (IntExpr Start, IntExpr Duration)[] list = [.. tasks];
        Add(new Constraint.Disjunctive(
            VarsOf(list.Select(task => task.Start)), VarsOf(list.Select(task => task.Duration)), IsStrict: false));
    }

    /// <summary>
    /// The tasks that run at any time demand at most the capacity. No duration or demand is negative.
    /// </summary>
    public void Cumulative(
        IntExpr capacity, params IEnumerable<(IntExpr Start, IntExpr Duration, IntExpr Demand)> tasks)
    {
        (IntExpr Start, IntExpr Duration, IntExpr Demand)[] list = [.. tasks];
        Add(new Constraint.Cumulative(
            VarsOf(list.Select(task => task.Start)), VarsOf(list.Select(task => task.Duration)),
            VarsOf(list.Select(task => task.Demand)), VarOf(capacity)));
    }
}
