namespace Tailcut.Solvers.Planning.Reading;

/// <summary>Gives meaning to a domain's and a problem's lists. Their sections may come in any order.</summary>
internal sealed class PddlReader(Action<string>? warn)
{
    // Grounding recurses once for each precondition.
    private const int MaxPreconditions = 1000;

    private static readonly string[] DomainSections =
        [":requirements", ":types", ":constants", ":predicates", ":functions", ":action"];
    private static readonly string[] ProblemSections =
        [":requirements", ":domain", ":objects", ":init", ":goal", ":metric", ":length"];

    private readonly Universe _universe = new();
    private readonly List<(Condition Term, decimal Value)> _values = [];
    private decimal _initialCost;

    private ConditionReader Conditions => field ??= new(_universe);

    public PlanningProblem Read(Expression first, Expression second)
    {
        (Expression domain, Expression problem) = (Title(first).Head, Title(second).Head) switch
        {
            ("domain", "problem") => (first, second),
            ("problem", "domain") => (second, first),
            (var kind, _) =>
                throw second.Error($"This is a {kind}, and so is {first.File}. Give one domain and one problem."),
        };
        CheckSections(domain, DomainSections);
        CheckSections(problem, ProblemSections);
        CheckDomainName(domain, problem);

        Sections(domain, ":types").ForEach(_universe.DeclareTypes);
        Sections(domain, ":constants").ForEach(_universe.DeclareObjects);
        Sections(problem, ":objects").ForEach(_universe.DeclareObjects);
        Items(domain, ":predicates").ForEach(predicate => Conditions.Declare(predicate, isFunction: false));

        // The words between the functions are their types.
        Items(domain, ":functions").FindAll(item => item.Word is null)
            .ForEach(function => Conditions.Declare(function, isFunction: true));
        HashSet<string> names = [];
        Schema[] schemas = [.. Sections(domain, ":action").Select(action => ReadAction(action, names))];
        Condition[] initial = ReadInitial(Items(problem, ":init"));
        Junction goal = Sections(problem, ":goal") is [var only]
            ? Conditions.ReadAll(only.Rest, Scope.Empty)
            : throw problem.Error("A problem must have exactly one (:goal ...).");
        return new(_universe.Objects, Conditions.PredicateCount, schemas, initial, goal)
        {
            Values = _values,
            InitialCost = Conditions.HasCosts ? _initialCost : null,
        };
    }

    private static List<Expression> Items(Expression define, string head) =>
        [.. Sections(define, head).SelectMany(section => section.Rest)];

    private static Expression Title(Expression define) =>
        define.Items is [_, { Head: "domain" or "problem", Items: [_, { Word: not null }] } title, ..]
            ? title
            : throw define.Error("(define must be followed by (domain NAME) or (problem NAME).");

    private static List<Expression> Sections(Expression define, string head) =>
        [.. define.Rest.Where(item => item.Head == head)];

    private static void CheckSections(Expression define, string[] allowed)
    {
        foreach (Expression section in define.Items.Skip(2).Where(section => !allowed.Contains(section.Head)))
        {
            Requirements.RefuseKeyword(section);
            throw section.Unexpected($"one of the sections {string.Join(", ", allowed)}");
        }
    }

    private void CheckDomainName(Expression domain, Expression problem)
    {
        Expression name = Title(domain).Items[1];
        if (Sections(problem, ":domain") is [{ Items: [_, var wanted] }] && wanted.Word != name.Word)
        {
            warn?.Invoke(wanted.Error($"The problem is for the domain {wanted}, but {name.File} has {name}.").Message);
        }
    }

    private Condition[] ReadInitial(List<Expression> items)
    {
        List<Condition> atoms = [];
        foreach (Expression item in items)
        {
            if (item.Items is [{ Word: "=" }, var name, var cost]
                && (name.Word ?? name.Head) == ConditionReader.TotalCost)
            {
                _initialCost = ConditionReader.ReadCost(cost);
            }
            else if (item.Items is [{ Word: "=" }, { Word: null } term, var value])
            {
                atoms.Add(Conditions.ReadAtom(term, Scope.Empty, isFunction: true));
                _values.Add((atoms[^1], ConditionReader.ReadCost(value)));
            }
            else
            {
                atoms.AddRange(Conditions.ReadEffects([item], Scope.Empty).Select(effect =>
                    effect is { Ranges: [], Change: { } atom } && effect.When == Proposition.True
                        ? atom
                        : throw item.Unexpected("an atom, or the value of a function")));
            }
        }

        return [.. atoms.Where(atom => atom.IsPositive)];
    }

    private Schema ReadAction(Expression action, HashSet<string> earlierNames)
    {
        string name = action.Items is [_, { Word: [not ':', ..] word }, ..]
            ? word
            : throw action.Error("The action has no name.");
        if (!earlierNames.Add(name))
        {
            throw action.Error($"A second action is called '{name}'. Rename it.");
        }

        Dictionary<string, Expression[]> parts = ReadParts(action);
        Scope scope = parts.TryGetValue(":parameters", out Expression[]? list)
            ? Scope.Empty.With(list[0], _universe)
            : Scope.Empty;
        Junction precondition = Conditions.ReadAll(parts.GetValueOrDefault(":precondition", []), scope);
        List<Effect> effects = Conditions.ReadEffects(parts.GetValueOrDefault(":effect", []), scope);

        // An action cannot apply where its cost has no value.
        IEnumerable<Condition> costs = effects
            .Where(effect => effect.Ranges is [] && effect.When == Proposition.True)
            .Select(effect => effect.CostFunction).OfType<Condition>();
        return precondition.Parts.Length + costs.Count() <= MaxPreconditions
            ? new(name, scope.Ranges, precondition with { Parts = [.. precondition.Parts, .. costs] }, [.. effects])
            : throw action.Error($"The action passes the limit of {MaxPreconditions:N0} preconditions.");
    }

    private static Dictionary<string, Expression[]> ReadParts(Expression action)
    {
        Dictionary<string, Expression[]> parts = [];
        foreach (Expression[] part in action.Items.Skip(2).Chunk(2))
        {
            if (part is not [{ Word: ":parameters" or ":precondition" or ":effect" }, _]
                || !parts.TryAdd(part[0].Word!, [part[1]]))
            {
                throw part[0].Unexpected(":parameters, :precondition or :effect, each once and with one list");
            }
        }

        return parts;
    }
}
