using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Constraints.Optimising;

/// <summary>
/// Rewrites the objective by unsatisfiable cores (OLL: Andres and others 2012). The cost is <see cref="Bound"/> plus
/// the weights of the true penalties. A core is a set of penalties of which one must be true: its least weight moves
/// into the bound, and a count of its true members takes the place of that weight. Every method needs the root.
/// </summary>
internal sealed class CoreBounds
{
    private readonly Channel _channel;
    private readonly Dictionary<Lit, Penalty> _byLiteral = [];
    private readonly List<Penalty> _penalties = [];

    // Cores get their counts only when no other is left to find (Berg and Järvisalo 2017), which keeps them disjoint.
    private readonly List<(Lit[] Core, long Weight)> _uncounted = [];

    // Only penalties of at least this weight are assumed, the heavy ones first (stratification).
    private long _stratum;

    public CoreBounds(Channel channel, ObjectiveTerms objective)
    {
        (_channel, Bound) = (channel, objective.Constant);
        foreach (Term term in objective.Terms)
        {
            long cheapest = new SignedView(term.Weight < 0).Min(channel.Store, term.Var);
            Bound += Math.Abs(term.Weight) * cheapest;
            AddStep(term, cheapest);
        }

        _stratum = long.MaxValue;
        Widen();
    }

    /// <summary>No solution that the engine allows costs less.</summary>
    public long Bound { get; private set; }

    /// <summary>That no penalty of the present stratum is paid.</summary>
    /// <param name="most">The highest cost that is still wanted. A penalty that would pass it is ruled out.</param>
    public Lit[] Assumptions(long most)
    {
        // The list may grow meanwhile.
        for (int place = 0; place < _penalties.Count; place++)
        {
            Penalty penalty = _penalties[place];
            int value = _channel.Engine.Clauses.Trail.Values[penalty.Paid];
            if (value > 0 && penalty.Weight > 0)
            {
                Bound += penalty.Weight;
                Lighten(penalty, penalty.Weight);
            }
            else if (value < 0 || (penalty.Weight > 0 && Bound + penalty.Weight > most))
            {
                _channel.Engine.External.Add([~penalty.Paid]);
                penalty.Weight = 0;
            }
        }

        _penalties.RemoveAll(penalty => penalty.Weight == 0);
        return [.. _penalties.Where(penalty => penalty.Weight >= _stratum).Select(penalty => ~penalty.Paid)];
    }

    /// <summary>Takes assumptions that cannot all hold.</summary>
    public void Relax(Lit[] failed)
    {
        Lit[] core = Array.ConvertAll(failed, lit => ~lit);
        long weight = core.Min(lit => _byLiteral[lit].Weight);
        Bound += weight;
        _channel.Engine.External.Add(core);
        Array.ForEach(core, lit => Lighten(_byLiteral[lit], weight));
        _uncounted.Add((core, weight));
    }

    /// <summary>The assumptions have a solution, so more must be assumed.</summary>
    public void Widen()
    {
        if (_uncounted.RemoveAll(it => it.Core.Length == 1) >= 0 && _uncounted.Count > 0)
        {
            _uncounted.ForEach(it => AddCount(new Totalizer(_channel, it.Core), 2, it.Weight));
            _uncounted.Clear();
        }
        else
        {
            _stratum = (_penalties.Select(it => it.Weight).Where(it => it < _stratum).DefaultIfEmpty().Max() / 2) + 1;
        }
    }

    private static void Lighten(Penalty penalty, long weight)
    {
        (Action? addNext, penalty.AddNext) = (penalty.AddNext, null);
        penalty.Weight -= weight;
        addNext?.Invoke();
    }

    /// <summary>The penalty for a term's next dearer value, when the values up to one are paid for.</summary>
    private void AddStep(Term term, long paid)
    {
        (var view, Store store, long unit) = (new SignedView(term.Weight < 0), _channel.Store, Math.Abs(term.Weight));
        long least = Math.Max(paid, view.Min(store, term.Var));
        Bound += unit * (least - paid);
        if (least < view.Max(store, term.Var))
        {
            long next = view.Negates ? -store.Before(term.Var, (int)-least) : store.After(term.Var, (int)least);

            Add(_channel.Literals.FindOrAdd(view.AtLeast(term.Var, next)), unit * (next - least),
                () => AddStep(term, next));
        }
    }

    private void AddCount(Totalizer totalizer, int count, long weight)
    {
        if (count <= totalizer.Size)
        {
            Add(totalizer.AtLeast(count), weight, () => AddCount(totalizer, count + 1, weight));
        }
    }

    private void Add(Lit paid, long weight, Action addNext) =>
        _penalties.Add(_byLiteral[paid] = new Penalty(paid) { Weight = weight, AddNext = addNext });

    private sealed class Penalty(Lit paid)
    {
        public Lit Paid => paid;

        public long Weight { get; set; }

        /// <summary>Adds the penalty that implies this one. It is needless while this one is in no core.</summary>
        public Action? AddNext { get; set; }
    }
}
