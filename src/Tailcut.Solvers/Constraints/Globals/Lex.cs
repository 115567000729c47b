using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Globals;

/// <summary>The first list comes before the second in a dictionary or, unless this is strict, equals it.</summary>
internal sealed record Lex(Var[] Lower, Var[] Upper, bool IsStrict) : Global
{
    public static GlobalForm Form { get; } = new(
        "tailcut_lex", [Variables, Variables, "bool"],
        (read, a) => new Lex(read.Vars(a[0]), read.Vars(a[1]), read.Number(a[2]) != 0),
        [.. from type in (string[])["int", "bool"]
            from name in (string[])["less", "lesseq"]
            select $"fzn_lex_{name}_{type}(array[int] of var {type}: x, array[int] of var {type}: y) = "
                + $"tailcut_lex(x, y, {(name == "less" ? "true" : "false")})"]);

    public override (string, object[]) Call => (Form.Name, [Lower, Upper, IsStrict]);

    public override bool Holds(Func<Var, int> value) =>
        Lower.Select(value).ToArray().AsSpan().SequenceCompareTo([.. Upper.Select(value)]) < (IsStrict ? 0 : 1);

    public override void Restate(Decomposer core)
    {
        Var tied = core.Constant(1);
        foreach ((Var x, Var y) in Lower.Zip(Upper))
        {
            core.State(new Linear(Difference, [x, y], Relation.AtMost, 0, new(tied, IsExact: false)));
            Var below = core.Define(when => new Linear(Difference, [x, y], Relation.AtMost, -1, when));
            Var next = core.Add(Domain.Boolean);
            core.State(new Clause([next, below], [tied]));
            core.State(new Clause([tied], [next]));
            core.State(new Clause([], [next, below]));
            tied = next;
        }

        if (Lower.Length - Upper.Length >= (IsStrict ? 0 : 1))
        {
            core.State(new Clause([], [tied]));
        }
    }

    public override Global On(Converter<Var, Var> map) =>
        new Lex(Array.ConvertAll(Lower, map), Array.ConvertAll(Upper, map), IsStrict);
}
