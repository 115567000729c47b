using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Globals;

/// <summary>
/// Each item goes to a bin, counted from <c>First</c>, and each bin's load is the weight of its items.
/// </summary>
internal sealed record BinPacking(Var[] Loads, int First, Var[] Bins, int[] Weights) : Global
{
    public static GlobalForm Form { get; } = new(
        "tailcut_bin_packing", [Variables, "int", Variables, Numbers],
        (read, a) =>
        {
            read.Require(read.Vars(a[2]).Length == read.Values(a[3]).Length, "a weight for each item");
            return new BinPacking(read.Indexed(a[0], a[1]), read.Value(a[1]), read.Vars(a[2]), read.Values(a[3]));
        },
        $"""
        fzn_bin_packing_load({Variables}: load, {Variables}: bin, {Numbers}: w) =
          tailcut_bin_packing(load, if length(load) = 0 then 1 else min(index_set(load)) endif, bin, w)
        """,
        $$"""
        fzn_bin_packing(int: c, {{Variables}}: bin, {{Numbers}}: w) = if length(bin) = 0 then true else
          let { array[lb_array(bin)..ub_array(bin)] of var 0..sum(w): load; } in
          forall(l in load)(l <= c) /\ tailcut_bin_packing(load, lb_array(bin), bin, w) endif
        """,
        $$"""
        fzn_bin_packing_capa({{Numbers}}: c, {{Variables}}: bin, {{Numbers}}: w) =
          let { array[index_set(c)] of var 0..sum(w): load; } in forall(b in index_set(c))(load[b] <= c[b]) /\
          tailcut_bin_packing(load, if length(c) = 0 then 1 else min(index_set(c)) endif, bin, w)
        """);

    public override (string, object[]) Call => (Form.Name, [Loads, First, Bins, Weights]);

    public override bool Holds(Func<Var, int> value)
    {
        ILookup<long, long> contents =
            Bins.Zip(Weights).ToLookup(it => (long)value(it.First) - First, it => (long)it.Second);
        return contents.All(bin => bin.Key >= 0 && bin.Key < Loads.Length)
            && Loads.Index().All(bin => value(bin.Item) == contents[bin.Index].Sum());
    }

    public override void Restate(Decomposer core)
    {
        core.Restrict(Domain.Between(First, First + (Loads.Length - 1L)), Bins);
        foreach ((int place, Var load) in Loads.Index())
        {
            int[] items = [.. Enumerable.Range(0, Bins.Length).Where(item => core[Bins[item]].Contains(First + place))];
            core.State(new Linear(
                [.. items.Select(item => (long)Weights[item]), -1],
                [.. items.Select(item => core.Is(Bins[item], First + place)), load], Relation.Equal, 0));
        }

        // No single bin sees that all items must go somewhere.
        core.State(new Linear([.. Loads.Select(_ => 1L)], Loads, Relation.Equal, Weights.Sum(weight => (long)weight)));
    }

    public override Global On(Converter<Var, Var> map) =>
        this with { Loads = Array.ConvertAll(Loads, map), Bins = Array.ConvertAll(Bins, map) };
}
