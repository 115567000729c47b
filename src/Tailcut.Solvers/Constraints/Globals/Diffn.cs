using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Globals;

/// <summary>
/// Of any two rectangles, one lies wholly to the left of the other or wholly below it. Unless this is strict, one with
/// a side of 0 may lie anywhere.
/// </summary>
internal sealed record Diffn(Var[] X, Var[] Y, Var[] Widths, Var[] Heights, bool IsStrict) : Global
{
    private static readonly long[] EndsBefore = [1, 1, -1];

    public static GlobalForm Form { get; } = new(
        "tailcut_diffn", [Variables, Variables, Variables, Variables, "bool"],
        (read, a) => new Diffn(
            read.Vars(a[0]), read.Beside(a[1], a[0]), read.Beside(a[2], a[0]), read.Beside(a[3], a[0]),
            read.Number(a[4]) != 0),
        [.. from name in (string[])["fzn_diffn", "fzn_diffn_nonstrict"]
            select $"{name}({Variables}: x, {Variables}: y, {Variables}: w, {Variables}: h) = "
                + $"tailcut_diffn(x, y, w, h, {(name == "fzn_diffn" ? "true" : "false")})"]);

    public override (string, object[]) Call => (Form.Name, [X, Y, Widths, Heights, IsStrict]);

    private IEnumerable<(int One, int Other)> Pairs =>
        Enumerable.Range(0, X.Length).SelectMany(one => Enumerable.Range(0, one).Select(other => (one, other)));

    public override bool Holds(Func<Var, int> value)
    {
        bool IsClearOf(int one, int other) => (!IsStrict && (value(Widths[one]) == 0 || value(Heights[one]) == 0))
            || (long)value(X[one]) + value(Widths[one]) <= value(X[other])
            || (long)value(Y[one]) + value(Heights[one]) <= value(Y[other]);
        return Pairs.All(pair => IsClearOf(pair.One, pair.Other) || IsClearOf(pair.Other, pair.One));
    }

    public override void Restate(Decomposer core)
    {
        Var Before(Var[] starts, Var[] sizes, int one, int other) =>
            core.Define(when =>
                new Linear(EndsBefore, [starts[one], sizes[one], starts[other]], Relation.AtMost, 0, when));
        IEnumerable<Var> Empty(int one) => ((Var[])[Widths[one], Heights[one]])
            .Where(side => !IsStrict && core[side].Contains(0)).Select(side => core.Is(side, 0));
        foreach ((int one, int other) in Pairs)
        {
            core.State(new Clause(
                [
                    Before(X, Widths, one, other), Before(X, Widths, other, one), Before(Y, Heights, one, other),
                    Before(Y, Heights, other, one), .. Empty(one), .. Empty(other),
                ],
                []));
        }

        if (X.Length > 2 && Widths.Concat(Heights).All(side => core[side].Min >= 0))
        {
            Project(core, X, Widths, Y, Heights);
            Project(core, Y, Heights, X, Widths);
        }
    }

    public override Global On(Converter<Var, Var> map) => new Diffn(
        Array.ConvertAll(X, map), Array.ConvertAll(Y, map), Array.ConvertAll(Widths, map),
        Array.ConvertAll(Heights, map),
        IsStrict);

    // The rectangles that a line crosses must fit side by side, which no pair of them shows.
    private static void Project(Decomposer core, Var[] starts, Var[] lengths, Var[] across, Var[] breadths)
    {
        long room = across.Zip(breadths).Max(it => (long)core[it.First].Max + core[it.Second].Max)
            - across.Min(x => core[x].Min);
        if (room <= Domain.Limit)
        {
            core.Keep(new Cumulative(starts, lengths, breadths, core.Constant((int)room)));
        }
    }
}
