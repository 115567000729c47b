namespace Tailcut.Solvers.Constraints.Stating;

/// <summary>An integer variable, by its place in a statement. A Boolean is one with values 0 and 1.</summary>
internal readonly record struct Var(int Index);

/// <summary>
/// A constraint problem, flat, as every reader and generator states it and as the engines and the checker take it.
/// A variable may stand in a constraint more than once, and a constant is a variable with one value.
/// </summary>
internal sealed class Statement
{
    /// <summary>The base in which a value that is too wide for one variable is held by two.</summary>
    public const long Radix = 1 << 30;

    private readonly List<Domain> _domains = [];
    private readonly Dictionary<int, Var> _constants = [];

    public int VariableCount => _domains.Count;

    public List<Constraint> Constraints { get; } = [];

    /// <summary>The order of search that the author asks for. Variables that it leaves out come after.</summary>
    public List<Phase> Phases { get; } = [];

    public Objective? Objective { get; set; }

    /// <summary>
    /// Values that are thought to be part of a good solution. They never change which ones there are.
    /// </summary>
    public Dictionary<Var, int> Hints { get; } = [];

    /// <summary>The neighbourhoods that the author asks for: variables, of which so many keep their values.</summary>
    public List<(Var[] Vars, int PercentKept)> Relaxations { get; } = [];

    /// <summary>The variables that only name a function of others, as far as that is known.</summary>
    public List<Var> Derived { get; } = [];

    /// <summary>The upper digit of each variable that has two. The variable itself holds the lower one.</summary>
    public Dictionary<Var, Var> HighDigits { get; } = [];

    /// <summary>The variables by which solutions are told apart; null for all.</summary>
    public Var[]? Shown { get; set; }

    /// <summary>A variable's domain. An empty one leaves the problem with no solution.</summary>
    public Domain this[Var variable]
    {
        get => _domains[variable.Index];
        set => _domains[variable.Index] = value;
    }

    public static (long High, long Low) DigitsOf(long value) => (value >> 30, value & (Radix - 1));

    public long ValueOf(Var variable, ReadOnlySpan<int> values) =>
        values[variable.Index] + (HighDigits.TryGetValue(variable, out Var high) ? Radix * values[high.Index] : 0);

    public Var Add(Domain domain)
    {
        _domains.Add(domain);
        return new Var(_domains.Count - 1);
    }

    public Var Constant(int value)
    {
        if (!_constants.TryGetValue(value, out Var constant))
        {
            _constants[value] = constant = Add(Domain.Between(value, value));
        }

        return constant;
    }
}
