using Tailcut.Solvers.Constraints.Globals;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>States the global constraints, by the names of Tailcut's MiniZinc library and by Gecode's.</summary>
internal sealed class GlobalReader(Resolver read)
{
    /// <summary>States the item, unless it is no global constraint.</summary>
    public bool TryState(Item item)
    {
        Term[] a = item.Arguments;
        bool isClosed = item.Name.EndsWith("_closed", StringComparison.Ordinal);
        Constraint? constraint = (item.Name, a.Length) switch
        {
            ("fzn_all_different_int", 1) => new Constraint.AllDifferent(read.Vars(a[0]), item.Strength),

            // Gecode prunes the bounds unless an annotation says otherwise.
            ("all_different_int", 1) => new Constraint.AllDifferent(
                read.Vars(a[0]), item.Strength == Strength.Default ? Strength.Bounds : item.Strength),
            ("tailcut_table_int" or "tailcut_table_bool" or "gecode_table_int" or "gecode_table_bool", 2) =>
                Table(read.Vars(a[0]), read.Values(a[1])),
            ("fzn_global_cardinality" or "fzn_global_cardinality_closed" or "gecode_global_cardinality"
                or "gecode_global_cardinality_closed", 3) => Cardinality(a, read.Vars(a[2]), isClosed),
            ("fzn_global_cardinality_low_up" or "fzn_global_cardinality_low_up_closed" or "global_cardinality_low_up"
                or "global_cardinality_low_up_closed", 4) => Cardinality(a, CountsBetween(a), isClosed),
            ("tailcut_inverse", 4) => Inverse(a[0], a[1], a[2], a[3]),

            // Gecode's offsets are those of each list's values, which are the other list's indices.
            ("inverse_offsets", 4) => Inverse(a[0], a[3], a[2], a[1]),
            ("tailcut_regular" or "gecode_regular", 6) => Regular(a),
            ("tailcut_circuit" or "gecode_circuit", 2) => Circuit(a),
            ("tailcut_subcircuit", 2) => Circuit(a) with { MaySkip = true },
            ("fzn_cumulative" or "cumulatives", 4) => new Constraint.Cumulative(
                read.Vars(a[0]), read.Beside(a[1], a[0]), read.Beside(a[2], a[0]), read.Var(a[3])),
            ("fzn_disjunctive" or "fzn_disjunctive_strict", 2) => new Constraint.Disjunctive(
                read.Vars(a[0]), read.Beside(a[1], a[0]), item.Name == "fzn_disjunctive_strict"),
            _ => Array.Find(Global.Forms, form => form.Name == item.Name && form.Parameters.Length == a.Length)
                ?.Read(read, a),
        };
        if (constraint is not null)
        {
            read.Statement.Constraints.Add(constraint);
        }

        return constraint is not null;
    }

    private Constraint Table(Var[] variables, int[] rows)
    {
        read.Require(variables.Length == 0 ? rows.Length == 0 : rows.Length % variables.Length == 0, "whole rows");
        return variables.Length > 0 ? new Constraint.Table(variables, rows) : new Constraint.Parity([], IsOdd: false);
    }

    private Constraint.Cardinality Cardinality(Term[] a, Var[] counts, bool isClosed)
    {
        read.Require(read.Values(a[1]).Length == counts.Length, "a count for each value");
        return new(read.Vars(a[0]), read.Values(a[1]), counts, isClosed);
    }

    private Var[] CountsBetween(Term[] a)
    {
        (int most, long[] lows, long[] highs) = (read.Vars(a[0]).Length, read.Numbers(a[2]), read.Numbers(a[3]));
        read.Require(lows.Length == highs.Length, "as many lower bounds as upper bounds");
        return [.. lows.Zip(highs, (low, high) => Domain.Between(Math.Max(low, 0), Math.Min(high, most)))
            .Select(counts => counts.Size == 1 ? read.Statement.Constant(counts.Min) : read.Statement.Add(counts))];
    }

    private Constraint.Inverse Inverse(Term forward, Term forwardFirst, Term backward, Term backwardFirst) => new(
        read.Indexed(forward, forwardFirst), read.Value(forwardFirst),
        read.Indexed(backward, backwardFirst), read.Value(backwardFirst));

    private Constraint.Circuit Circuit(Term[] a) => new(read.Indexed(a[1], a[0]), read.Value(a[0]));

    private Constraint.Regular Regular(Term[] a)
    {
        (int states, int symbols, int[] moves, int start) =
            (read.Value(a[1]), read.Value(a[2]), read.Values(a[3]), read.Value(a[4]));
        read.Require(symbols > 0 && moves.Length == (long)states * symbols, "a move for each state and symbol");
        read.Require(
            start >= 1 && start <= states && moves.All(state => state >= 0 && state <= states),
            "a start and moves within its states");
        return new(read.Vars(a[0]), symbols, moves, start, read.Set(a[5]).Intersect(Domain.Between(1, states)));
    }
}
