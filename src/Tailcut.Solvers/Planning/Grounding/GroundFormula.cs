namespace Tailcut.Solvers.Planning.Grounding;

/// <summary>A fact, or a conjunction or disjunction of other formulas. No part of a larger one is constant.</summary>
internal sealed class GroundFormula
{
    private GroundFormula(int fact, bool isAll, GroundFormula[] parts) => (Fact, IsAll, Parts) = (fact, isAll, parts);

    public static GroundFormula True { get; } = new(-1, isAll: true, []);

    public static GroundFormula False { get; } = new(-1, isAll: false, []);

    /// <summary>It is −1 unless the formula is a single fact.</summary>
    public int Fact { get; }

    public bool IsAll { get; }

    public GroundFormula[] Parts { get; }

    /// <summary>Every fact that it mentions.</summary>
    public IEnumerable<int> Facts => Fact >= 0 ? [Fact] : Parts.SelectMany(part => part.Facts);

    /// <summary>The facts that are conjuncts by themselves.</summary>
    public IEnumerable<int> Needs => Conjuncts.Where(part => part.Fact >= 0).Select(part => part.Fact).Distinct();

    /// <summary>The conjuncts other than the <see cref="Needs"/>.</summary>
    public GroundFormula Rest => Join(isAll: true, Conjuncts.Where(part => part.Fact < 0));

    private GroundFormula[] Conjuncts => Fact < 0 && IsAll ? Parts : [this];

    public static GroundFormula Of(int fact) => new(fact, isAll: true, []);

    public static GroundFormula Of(bool value) => value ? True : False;

    /// <summary>Expands the quantifiers, and has a function ground each atom.</summary>
    public static GroundFormula Of(
        Proposition proposition, int[] arguments, Func<Condition, int[], GroundFormula> groundAtom) =>
        proposition switch
        {
            Junction junction => Join(junction.IsAll, junction.Parts.Select(part => Of(part, arguments, groundAtom))),
            Quantified(var isAll, var variable, var range, var body) =>
                Join(isAll, range.Select(value => Of(body, [.. arguments[..variable], value], groundAtom))),
            _ => groundAtom((Condition)proposition, arguments),
        };

    public static GroundFormula Join(bool isAll, IEnumerable<GroundFormula> parts)
    {
        List<GroundFormula> kept = [];
        foreach (GroundFormula part in parts)
        {
            if (part == Of(!isAll))
            {
                return part;
            }

            kept.AddRange(part.Fact < 0 && part.IsAll == isAll ? part.Parts : [part]);
        }

        return kept switch { [] => Of(isAll), [var only] => only, _ => new(-1, isAll, [.. kept]) };
    }

    /// <summary>It holds only while fact 2a is an atom and fact 2a + 1 is its absence.</summary>
    public GroundFormula Negate() => Fact >= 0 ? Of(Fact ^ 1) : Join(!IsAll, Parts.Select(part => part.Negate()));

    public GroundFormula Replace(Func<int, GroundFormula> replace) =>
        Fact >= 0 ? replace(Fact) : Parts is [] ? this : Join(IsAll, Parts.Select(part => part.Replace(replace)));

    public bool Holds(Predicate<int> isTrue) => Fact >= 0 ? isTrue(Fact)
        : IsAll ? Array.TrueForAll(Parts, part => part.Holds(isTrue))
        : Array.Exists(Parts, part => part.Holds(isTrue));
}
