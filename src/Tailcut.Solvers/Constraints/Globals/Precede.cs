using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Globals;

/// <summary>Each of the values appears among the variables only after the value before it has appeared.</summary>
internal sealed record Precede(int[] Values, Var[] Vars) : Global
{
    public static GlobalForm Form { get; } = new(
        "tailcut_precede", [Numbers, Variables], (read, a) => new Precede(read.Values(a[0]), read.Vars(a[1])),
        $"fzn_value_precede_int(int: s, int: t, {Variables}: x) = tailcut_precede([s, t], x)",
        $"fzn_value_precede_chain_int({Numbers}: c, {Variables}: x) = tailcut_precede(c, x)",
        $"""
        fzn_seq_precede_chain_int({Variables}: x) =
          forall(v in x)(v <= length(x)) /\ tailcut_precede([v | v in 1..length(x)], x)
        """);

    public override (string, object[]) Call => (Form.Name, [Values, Vars]);

    public override bool Holds(Func<Var, int> value)
    {
        int[] taken = [.. Vars.Select(value)];
        return Values.Zip(Values.Skip(1)).All(pair => Array.IndexOf(taken, pair.Second) is var later
            && (later < 0 || taken.AsSpan(0, later).Contains(pair.First)));
    }

    public override void Restate(Decomposer core)
    {
        foreach ((int earlier, int later) in Values.Zip(Values.Skip(1)))
        {
            // A flag for each place says that the earlier value has been seen. There is none while it cannot have been.
            Var[] seen = [];
            foreach (Var x in Vars[..(Array.FindLastIndex(Vars, x => core[x].Contains(later)) + 1)])
            {
                if (seen is [])
                {
                    core.Restrict(Domain.Between(later, later).Complement(), x);
                }
                else if (core[x].Contains(later))
                {
                    core.State(new Clause(seen, [core.Is(x, later)]));
                }

                seen = !core[x].Contains(earlier) ? seen
                    : [core.Define(when => new Clause([.. seen, core.Is(x, earlier)], [], when))];
            }
        }
    }

    public override Global On(Converter<Var, Var> map) => this with { Vars = Array.ConvertAll(Vars, map) };
}
