using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Optimising;

/// <summary>
/// The objective's cost as a weighted sum and a constant. A model gives it as one variable, so this follows the
/// equations that define that variable, and the sums within it, down to the single penalties and rewards.
/// </summary>
internal sealed class ObjectiveTerms
{
    private const double MaxMagnitude = 1e18;

    private readonly Statement _core;
    private readonly SortedDictionary<int, long> _weights = [];

    public ObjectiveTerms(Statement core, Objective objective)
    {
        _core = core;
        ILookup<Var, Constraint.Linear> equations = core.Constraints.OfType<Constraint.Linear>()
            .Where(linear => linear is { Relation: Relation.Equal, When: null })
            .SelectMany(linear => linear.Vars.Where(x => core[x].Size > 2), (linear, x) => (x, linear))
            .ToLookup(pair => pair.x, pair => pair.linear);
        _weights[objective.Var.Index] = objective.Sign;
        if (objective.High is { } high)
        {
            _weights[high.Index] = objective.Sign * Statement.Radix;
        }

        for (Queue<Var> open = new([objective.Var]); open.TryDequeue(out Var x);)
        {
            if (equations[x].Where(it => Defines(it, x, isRoot: x == objective.Var)).MaxBy(it => it.Vars.Length)
                is { } definition)
            {
                Substitute(x, definition);
                Array.ForEach(definition.Vars, open.Enqueue);
            }
        }

        Terms = [.. _weights.Where(pair => pair.Value != 0).Select(pair => new Term(pair.Value, pair.Key))];
        Slack = SlackTerms();
    }

    public Term[] Terms { get; }

    public long Constant { get; private set; }

    /// <summary>The equations that were followed.</summary>
    public HashSet<Constraint> Definitions { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// The terms that only pay for other variables' values: integers, and Booleans whose dear value breaks nothing.
    /// </summary>
    public Term[] Slack { get; }

    /// <summary>The value of a variable that adds least to the cost; null if it is no term.</summary>
    public int? CheapValue(int x) => _weights.GetValueOrDefault(x) switch
    {
        0 => null,
        var weight => weight > 0 ? _core[new Var(x)].Min : _core[new Var(x)].Max,
    };

    // Any equation would be correct. Below the root, only one that reads as "x is this sum" is likely to help.
    private bool Defines(Constraint.Linear equation, Var x, bool isRoot)
    {
        int place = Array.IndexOf(equation.Vars, x);
        long own = equation.Weights[place];
        double magnitude = Math.Abs((double)equation.Bound) + equation.Vars.Zip(equation.Weights).Sum(
            term => Math.Abs((double)term.Second) * (1.0 + Math.Max(-_core[term.First].Min, _core[term.First].Max)));
        return Math.Abs(own) == 1 && !Definitions.Contains(equation) && Array.LastIndexOf(equation.Vars, x) == place
            && Math.Abs((double)_weights[x.Index]) * magnitude is > 0 and var most
            && most * (Definitions.Count + 1) < MaxMagnitude
            && (isRoot || equation.Weights.Count(weight => weight * own > 0) == 1);
    }

    private void Substitute(Var x, Constraint.Linear equation)
    {
        long factor = _weights[x.Index] * equation.Weights[Array.IndexOf(equation.Vars, x)];
        Definitions.Add(equation);
        Constant += factor * equation.Bound;
        foreach ((Var y, long weight) in equation.Vars.Zip(equation.Weights))
        {
            _weights[y.Index] = _weights.GetValueOrDefault(y.Index) - (factor * weight);
        }
    }

    private Term[] SlackTerms()
    {
        bool[] isBinding = new bool[_core.VariableCount];

        // Notes that moving a variable up, or down, may break a constraint.
        void Note(Var x, long direction) =>
            isBinding[x.Index] |= Math.Sign(direction) == Math.Sign(_weights.GetValueOrDefault(x.Index));

        foreach (Constraint constraint in Terms.Length > 1 ? _core.Constraints.Except(Definitions, Same) : [])
        {
            if (constraint is Constraint.Clause { When: null } clause)
            {
                Array.ForEach(clause.Positive, x => Note(x, -1));
                Array.ForEach(clause.Negative, x => Note(x, 1));
            }
            else if (constraint is Constraint.Linear { When: null or { IsExact: false } } linear)
            {
                foreach ((Var x, long weight) in linear.Vars.Zip(linear.Weights))
                {
                    Note(x, weight);
                    Note(x, linear.Relation == Relation.AtMost ? weight : -weight);
                }

                Array.ForEach(linear.When is { } when ? [when.Flag] : (Var[])[], flag => Note(flag, 1));
            }
            else
            {
                Array.ForEach(constraint.Scope(), x => isBinding[x.Index] = true);
            }
        }

        return Array.FindAll(Terms, term => !isBinding[term.Var] || _core[new Var(term.Var)].Size > 2);
    }

    private static IEqualityComparer<Constraint> Same => ReferenceEqualityComparer.Instance;
}
