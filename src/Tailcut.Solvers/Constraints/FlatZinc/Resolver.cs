using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>Turns terms into the parts of a statement, or says what is wrong with the item that holds them.</summary>
internal sealed class Resolver(Lexer lexer, Statement statement, Var[] variables)
{
    public Statement Statement => statement;

    /// <summary>The item that messages name.</summary>
    public Item Item { get; set; }

    /// <summary>The values of a range or set, or null if the term is neither.</summary>
    public static Domain? DomainOf(Term term, Lexer lexer, int position) => term.Content switch
    {
        // Cut to the limit it would be empty, and the model would pass for unsatisfiable.
        Bounds(var low, var high) when low <= high && (low > Domain.Limit || high < -Domain.Limit) =>
            throw lexer.Error(position, Refusals.PastLimit(low)),
        Bounds(var low, var high) => Domain.Between(low, high),
        var content => content as Domain,
    };

    public long Number(Term term) => term.IsConstant ? term.Number : throw Wrong(term, "a whole number");

    public int Value(Term term) =>
        Math.Abs(Number(term)) <= Domain.Limit ? (int)term.Number : throw Error(Refusals.PastLimit(term.Number));

    public Var Var(Term term) => term.Kind == TermKind.Variable ? variables[term.Number]
        : term.IsConstant ? statement.Constant(Value(term))
        : throw Wrong(term, "an integer variable");

    public Var Flag(Term term) => (term.IsConstant || term.Kind == TermKind.Variable)
        && statement[Var(term)] is { IsEmpty: true } or { Min: >= 0, Max: <= 1 }
            ? Var(term)
            : throw Wrong(term, "a Boolean");

    public Domain Set(Term term) => DomainOf(term, lexer, Item.Position) ?? throw Wrong(term, "a set of numbers");

    public Term[] Items(Term term) => ArrayOf(term).Items;

    public long[] Numbers(Term term) => ArrayOf(term).Numbers ??= Array.ConvertAll(Items(term), Number);

    public int[] Values(Term term) => ArrayOf(term).Values ??= Array.ConvertAll(Items(term), Value);

    public Var[] Vars(Term term) => ArrayOf(term).Vars ??= Array.ConvertAll(Items(term), Var);

    public Var[] Flags(Term term) => Array.ConvertAll(Items(term), Flag);

    /// <summary>Variables that are numbered from a first index on.</summary>
    public Var[] Indexed(Term list, Term first)
    {
        Require((long)Value(first) + Vars(list).Length <= Domain.Limit, "indices that fit in 32 bits");
        return Vars(list);
    }

    /// <summary>Variables of which there is one for each of another list.</summary>
    public Var[] Beside(Term list, Term other)
    {
        Require(Vars(list).Length == Vars(other).Length, "arrays of one length");
        return Vars(list);
    }

    public void Require(bool holds, string need)
    {
        if (!holds)
        {
            throw Error($"{Item.Name} needs {need}.");
        }
    }

    public InputException Error(string message) => lexer.Error(Item.Position, message);

    private TermArray ArrayOf(Term term) => term.Content as TermArray ?? throw Wrong(term, "an array");

    private InputException Wrong(Term term, string need) => Error(term.Kind switch
    {
        TermKind.Float => Refusals.Floats,
        TermKind.Variable => $"{Item.Name} needs {need} where it has an integer variable.",
        TermKind.Integer => $"{Item.Name} needs {need} where it has {term.Number}.",
        TermKind.Array or TermKind.Annotation => $"{Item.Name} needs {need} where it has an {Lower(term.Kind)}.",
        _ => $"{Item.Name} needs {need} where it has a {Lower(term.Kind)}.",
    });

    private static string Lower(TermKind kind) => kind.ToString().ToLowerInvariant();
}
