using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.FlatZinc;

internal enum RestartKind
{
    None,
    Constant,
    Linear,
    Geometric,
    Luby,
}

/// <summary>The restarts that a model asks for, with the first cutoff in failures.</summary>
internal sealed record RestartRule(RestartKind Kind, long Scale = 1, double Factor = 1);

/// <summary>Reads the annotations of the solve item into phases, hints, neighbourhoods and restarts.</summary>
internal sealed class SearchAnnotations(Resolver read, Action<string> warn)
{
    private readonly HashSet<string> _ignored = [];

    public RestartRule? Restarts { get; private set; }

    public void Read(Annotation annotation)
    {
        Term[] a = annotation.Arguments;
        read.Item = read.Item with { Name = annotation.Name };
        switch (annotation.Name, a.Length)
        {
            case ("seq_search" or "warm_start_array", 1):
                foreach (Term part in read.Items(a[0]))
                {
                    Read(AnnotationOf(part));
                }

                break;
            case ("int_search" or "bool_search", 3 or 4):
                read.Statement.Phases.Add(new Phase(
                    a[0].Items is null ? [read.Var(a[0])] : read.Vars(a[0]),
                    VarOrderOf(AnnotationOf(a[1]).Name), ValueOrderOf(AnnotationOf(a[2]).Name)));
                break;
            case ("warm_start", 2):
                Hint(a[0], a[1]);
                break;
            case ("relax_and_reconstruct", 2 or 3):
                read.Require(read.Number(a[1]) is >= 0 and <= 100, "a percentage");
                read.Statement.Relaxations.Add((read.Vars(a[0]), read.Value(a[1])));
                Array.ForEach(a[2..], values => Hint(a[0], values));
                break;
            case ("restart_none", 0):
                Restarts = new RestartRule(RestartKind.None);
                break;
            case ("restart_constant", 1):
                Restarts = new RestartRule(RestartKind.Constant, Scale(a[0]));
                break;
            case ("restart_linear", 1):
                Restarts = new RestartRule(RestartKind.Linear, Scale(a[0]));
                break;
            case ("restart_luby", 1):
                Restarts = new RestartRule(RestartKind.Luby, Scale(a[0]));
                break;
            case ("restart_geometric", 2):
                read.Require(a[0].Real is >= 1 and < double.PositiveInfinity, "a base of at least 1");
                Restarts = new RestartRule(RestartKind.Geometric, Scale(a[1]), a[0].Real.GetValueOrDefault());
                break;
            default:
                Ignore(annotation.Name, "it is ignored");
                break;
        }
    }

    private void Hint(Term variables, Term values)
    {
        foreach ((Var x, long value) in read.Vars(variables).Zip(read.Numbers(values)))
        {
            read.Statement.Hints[x] = int.CreateSaturating(value);
        }
    }

    private long Scale(Term term)
    {
        read.Require(read.Number(term) >= 1, "a scale of at least 1");
        return term.Number;
    }

    private Annotation AnnotationOf(Term term) =>
        term.Content as Annotation ?? throw read.Error($"{read.Item.Name} needs an annotation where it has a value.");

    private VarOrder VarOrderOf(string name) => name switch
    {
        "input_order" => VarOrder.Input,
        "first_fail" => VarOrder.FirstFail,
        "anti_first_fail" => VarOrder.AntiFirstFail,
        "smallest" => VarOrder.Smallest,
        "largest" => VarOrder.Largest,
        "occurrence" => VarOrder.Occurrence,
        "most_constrained" => VarOrder.Brelaz,
        "max_regret" => VarOrder.MaxRegret,
        "dom_w_deg" => VarOrder.DomOverWdeg,
        "random" or "random_order" => VarOrder.Random,
        _ => Instead(name, "dom_w_deg", VarOrder.DomOverWdeg),
    };

    private ValueOrder ValueOrderOf(string name) => name switch
    {
        "indomain" or "indomain_min" => ValueOrder.Min,
        "indomain_max" => ValueOrder.Max,
        "indomain_middle" => ValueOrder.Middle,
        "indomain_median" => ValueOrder.Median,
        "indomain_random" => ValueOrder.Random,
        "indomain_split" => ValueOrder.LowerHalf,
        "indomain_reverse_split" => ValueOrder.UpperHalf,
        "indomain_split_random" => ValueOrder.RandomHalf,
        "indomain_interval" => ValueOrder.Interval,
        "outdomain_min" => ValueOrder.AllButMin,
        "outdomain_max" => ValueOrder.AllButMax,
        "outdomain_median" => ValueOrder.AllButMedian,
        "outdomain_random" => ValueOrder.AllButRandom,
        _ => Instead(name, "indomain_min", ValueOrder.Min),
    };

    private T Instead<T>(string name, string substitute, T order)
    {
        Ignore(name, $"{substitute} takes its place");
        return order;
    }

    private void Ignore(string name, string outcome)
    {
        if (_ignored.Add(name))
        {
            warn(read.Error($"Tailcut does not follow the annotation {name}, so {outcome}.").Message);
        }
    }
}
