namespace Tailcut.Solvers.Planning.Reading;

/// <summary>The variables that a condition may name, each with its number, and the range of every number.</summary>
internal sealed record Scope(Dictionary<string, int> Numbers, IReadOnlySet<int>[] Ranges)
{
    /// <summary>Grounding recurses once for each variable.</summary>
    public const int MaxVariables = 100;

    public static Scope Empty { get; } = new([], []);

    /// <summary>Adds the variables of a typed list, which hide outer ones of the same name.</summary>
    public Scope With(Expression list, Universe universe)
    {
        Scope scope = this;
        foreach ((Expression name, Expression? type) in Universe.TypedList(list.AsList("a list of parameters")))
        {
            if (name.Word is not ['?', _, ..] || scope.Numbers.GetValueOrDefault(name.Word, -1) >= Ranges.Length)
            {
                throw name.Unexpected("a new parameter such as ?x");
            }

            scope = scope.Ranges.Length < MaxVariables
                ? new(new(scope.Numbers) { [name.Word] = scope.Ranges.Length },
                    [.. scope.Ranges, universe.ObjectsOf(type)])
                : throw name.Error($"This passes the limit of {MaxVariables} parameters and quantified variables.");
        }

        return scope;
    }
}
