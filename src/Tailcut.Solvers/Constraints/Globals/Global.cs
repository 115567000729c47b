using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Globals;

/// <summary>How a global constraint reaches Tailcut from MiniZinc.</summary>
/// <param name="Name">Its name in FlatZinc.</param>
/// <param name="Parameters">Its parameters there, as MiniZinc declares them.</param>
/// <param name="Read">Makes it from its arguments.</param>
/// <param name="Redefinitions">The predicates of MiniZinc's library that become calls of it.</param>
internal sealed record GlobalForm(
    string Name, string[] Parameters, Func<Resolver, Term[], Global> Read, params string[] Redefinitions);

/// <summary>
/// A global constraint that is described in one place: its definition, what it is restated as, and its FlatZinc. To add
/// one, write such a record and list its form in <see cref="Forms"/>. What it is restated as explains itself.
/// </summary>
internal abstract record Global : Constraint
{
    protected const string Numbers = "array[int] of int", Variables = "array[int] of var int";

    protected static readonly long[] Difference = [1, -1];

    public static GlobalForm[] Forms => field ??= [BinPacking.Form, Count.Form, Diffn.Form, Lex.Form, Precede.Form];

    /// <summary>Its name and arguments in FlatZinc.</summary>
    public abstract (string Name, object[] Arguments) Call { get; }

    /// <summary>The plain definition, for the checker. It must not use <see cref="Restate"/>.</summary>
    public abstract bool Holds(Func<Var, int> value);

    /// <summary>States it in simpler constraints. Any new variables follow from the old ones where they can.</summary>
    public abstract void Restate(Decomposer core);

    /// <summary>The same constraint on other variables.</summary>
    public abstract Global On(Converter<Var, Var> map);
}
