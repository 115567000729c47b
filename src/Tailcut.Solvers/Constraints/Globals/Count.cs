using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Globals;

/// <summary>So many of the variables equal the value.</summary>
internal sealed record Count(Var[] Vars, Var Value, Var Total) : Global
{
    public static GlobalForm Form { get; } = new(
        "tailcut_count", [Variables, "var int", "var int"],
        (read, a) => new Count(read.Vars(a[0]), read.Var(a[1]), read.Var(a[2])),
        $"fzn_count_eq({Variables}: x, var int: y, var int: c) = tailcut_count(x, y, c)");

    public override (string, object[]) Call => (Form.Name, [Vars, Value, Total]);

    public override bool Holds(Func<Var, int> value) => Vars.Count(x => value(x) == value(Value)) == value(Total);

    public override void Restate(Decomposer core)
    {
        Var[] flags = Array.ConvertAll(Vars, x => core[Value].Size == 1
            ? core.Is(x, core[Value].Min)
            : core.Define(when => new Linear(Difference, [x, Value], Relation.Equal, 0, when)));
        core.State(new Linear([.. flags.Select(_ => 1L), -1], [.. flags, Total], Relation.Equal, 0));
    }

    public override Global On(Converter<Var, Var> map) =>
        new Count(Array.ConvertAll(Vars, map), map(Value), map(Total));
}
