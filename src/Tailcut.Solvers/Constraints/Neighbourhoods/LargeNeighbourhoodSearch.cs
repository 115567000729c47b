using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Neighbourhoods;

/// <summary>
/// Large neighbourhood search (Shaw 1998): restarts that keep most of a solution. It is a portfolio of
/// <see cref="Neighbourhood"/>s, and gives each the step that they have in common. It serves one job, and needs a
/// solution to start from.
/// </summary>
/// <param name="owner">The problem and its solutions.</param>
/// <param name="domains">The domains at the root.</param>
/// <param name="seed">Names its random choices.</param>
/// <param name="isFree">Whether it may use neighbourhoods that the model does not ask for.</param>
internal sealed class LargeNeighbourhoodSearch(ConstraintSolver owner, Domain[] domains, int seed, bool isFree)
    : ISearch<ConstraintAnswer>
{
    private const int RestartInterval = 50;
    private const double StyleMemory = 0.95;

    private readonly Objective _objective = owner.Solutions.Statement.Objective!;
    private readonly ConstraintGraph _graph = new(owner.Core, domains);
    private readonly Store _store = Network.ForBacktracking(owner.Core, domains).Store;
    private readonly Effort _effort = owner.CreateEffort();
    private readonly HashSet<int> _slack = [.. owner.Terms!.Slack.Select(term => term.Var)];

    // A search branches on recent conflicts, or on the freed variables. Each way is drawn by what its work has yielded.
    private readonly (double Yield, double Work)[] _styles = [(1, 1), (1, 1)];
    private long _bestCostSeen = long.MaxValue;
    private long _ownWork;

    public CostUnit Unit => CostUnit.Conflicts;

    public bool RunsAreIndependent => false;

    public SolutionPool Solutions => owner.Solutions;

    public SeededRandom Random { get; } = new(seed);

    /// <summary>The solution to restart from: the best, or another that is as good.</summary>
    public int[] Current
    {
        get
        {
            if (Solutions.BestCost < _bestCostSeen)
            {
                field = Solutions.Best!;
                _bestCostSeen = _objective.CostOf(field);
            }

            return field;
        }

        private set;
    } = [];

    public long Work => _ownWork + _store.Agenda.Work;

    public IRunner<ConstraintAnswer> CreateRunner(int solver)
    {
        Statement statement = Solutions.Statement;
        AdaptiveShare NewShare() => new(most: 1, least: 0.05, 300_000 + (30.0 * domains.Length)) { Memory = 0.1 };
        List<Neighbourhood> all = [.. statement.Relaxations.Select(asked =>
            new Neighbourhood(this, new(_ => Poster.Indices(asked.Vars)), Selection.Random)
            {
                FixedFraction = 1 - (asked.PercentKept / 100.0),
                Share = NewShare(),
            })];
        foreach (DecisionGroup group in isFree ? DecisionGroup.Of(statement, domains, owner.Terms!, Current) : [])
        {
            all.AddRange(group.Selections.Select(it => new Neighbourhood(this, group, it) { Share = NewShare() }));
        }

        // A neighbourhood sets its own cutoff, so each turn is one whole run.
        return new PortfolioRunner<ConstraintAnswer>([.. all.Select(it => new PortfolioMember<ConstraintAnswer>(it)
        {
            Turn = 1,
            Policy = Policy.None,
            Work = () => it.Share.ScaledWork,
        })]);
    }

    public IEnumerable<int> Around(int x)
    {
        foreach (int near in _graph.Around(x, Random))
        {
            _ownWork += 4 + (2 * _graph.ConstraintsOf[near].Length);
            yield return near;
        }
    }

    /// <summary>A term of the objective, drawn in proportion to what the current solution pays for it.</summary>
    public int? DrawCostlyTerm()
    {
        (Propagators.Term[] terms, int[] values) = (owner.Terms!.Terms, Current);
        double[] paid = Array.ConvertAll(terms, term => term.Var >= values.Length ? 0 : term.Weight
            * ((double)values[term.Var] - (term.Weight > 0 ? domains[term.Var].Min : domains[term.Var].Max)));
        return WeightedChoice.Total(paid) > 0 ? terms[WeightedChoice.Draw(paid, Random)].Var : null;
    }

    /// <summary>
    /// Searches the solutions that differ from the current one in a freed variable, and are no worse.
    /// </summary>
    /// <param name="kept">The variables that keep their values.</param>
    /// <param name="freed">The rest of their group.</param>
    /// <param name="keepsOrder">Whether the kept ones are start times, which keep only their order.</param>
    /// <param name="cutoff">The conflicts allowed.</param>
    /// <param name="stop">Ends the search.</param>
    public (long Conflicts, bool IsExhausted, bool HasImproved) Search(
        int[] kept, HashSet<int> freed, bool keepsOrder, double cutoff, CancellationToken stop)
    {
        (int[] from, long failures) = (Current, _effort.Failures);
        _ownWork += 100 + kept.Length + (domains.Length / 2);
        if (Restrict(from, kept, keepsOrder, stop) is not { } part)
        {
            return (0, true, false);
        }

        var found = new SolutionPool(part.Statement, null, null) { IsChecked = false };
        int style = WeightedChoice.Draw([.. _styles.Select(it => it.Yield * it.Yield / (it.Work * it.Work))], Random);
        var engine = new LazyClauseSearch(
            found, _effort, runSeed => CreateChannel(part, from, freed, branchesOnFreed: style == 1, runSeed))
        {
            Aspiration = new(),
        };
        Outcome outcome = Outcome.CutOff;
        while (outcome == Outcome.CutOff && _effort.Failures - failures < cutoff && !stop.IsCancellationRequested)
        {
            outcome = engine.Run(new Trial(1 + Random.Next(Seeds.Max), RestartInterval), stop).Outcome;
        }

        _ownWork += engine.Work;
        (bool isExhausted, bool hasImproved) =
            (outcome == Outcome.Solved, found.Best is { } best && Accept(part.Lift(best)));
        _styles[style] = (
            (StyleMemory * _styles[style].Yield) + (hasImproved ? 3 : isExhausted ? 1 : 0.2),
            (StyleMemory * _styles[style].Work) + engine.Work);
        return (_effort.Failures - failures, isExhausted, hasImproved);
    }

    /// <summary>Null if propagation alone finds that the neighbourhood is empty.</summary>
    private Residual? Restrict(int[] from, int[] kept, bool keepsOrder, CancellationToken stop)
    {
        List<Constraint> orders = [];
        int[] fixedVars = keepsOrder ? PartialOrder.Keep(Solutions.Statement, from, [.. kept], orders) : kept;
        try
        {
            _store.Agenda.Stop = stop;
            _store.Undo(0);
            _store.Agenda.Propagate();
            _store.Push();
            if (!Array.TrueForAll(fixedVars, x => _store.Fix(x, from[x]))
                || !Demand.AtMost(_objective, _objective.CostOf(from)).ApplyTo(_store) || !_store.Agenda.Propagate())
            {
                return null;
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }

        var part = new Residual(owner.Core, _objective, _graph, _store);
        orders.ForEach(part.Add);
        return part;
    }

    private Channel CreateChannel(Residual part, int[] from, HashSet<int> freed, bool branchesOnFreed, int runSeed)
    {
        // Half of the searches start near the solution, and the others from the cheapest values.
        bool staysNear = Random.NextBool();
        int? Preferred(int x) => x >= part.Origins.Count ? null : part.Origins[x] switch
        {
            var origin when staysNear && origin < from.Length && !_slack.Contains(origin) => from[origin],
            var origin => owner.Terms!.CheapValue(origin),
        };

        Var[] open = [.. part.Origins.Index().Where(it => freed.Contains(it.Item)).Select(it => new Var(it.Index))];
        Strategy order = !branchesOnFreed ? Strategy.None
            : new([new Phase(open, VarOrder.DomOverWdeg, ValueOrder.Random)], new NoiseRule(0, null));
        Network network = Network.ForLearning(part.Statement);
        var channel = new Channel(
            network, new Chooser(network.Store, order), part.Statement.Objective, runSeed,
            Tuning.Default with { StartsStable = true, FirstModeConflicts = int.MaxValue, Shuffles = true },
            new ChannelOptions { Preferred = Preferred });
        channel.Require(Demand.AtMost(part.Statement.Objective!, _objective.CostOf(from)));
        channel.Require(Array.ConvertAll(open, x => Atom.NotEqual(x.Index, from[part.Origins[x.Index]])));
        return channel;
    }

    /// <summary>Moves to a solution. True if it is the best so far.</summary>
    private bool Accept(int[] values)
    {
        Current = values;
        if (_objective.CostOf(values) >= Solutions.BestCost)
        {
            return false;
        }

        Solutions.Offer(values[..Solutions.Statement.VariableCount]);
        _ownWork += owner.Core.Constraints.Count;
        return true;
    }
}
