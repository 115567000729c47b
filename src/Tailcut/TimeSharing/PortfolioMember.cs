namespace Tailcut;

/// <summary>
/// One search of a <see cref="PortfolioRunner{T}"/>, with its share of the work. Its costs are added to those of the
/// other members, so all must count in the same unit.
/// </summary>
internal sealed class PortfolioMember<T>(ISearch<T> search) : IDisposable
{
    private IRunner<T>? _runner;
    private Scheduler? _scheduler;
    private int _masterSeed;

    // The run under way, and what it has cost. The cost is null between runs.
    private Trial _run;
    private double? _costInRun;

    public ISearch<T> Search => search;

    /// <summary>
    /// Restarts this member alone. Without one, the member follows the portfolio's runs: it starts again with each,
    /// gets its watcher and helpers, and stops at its cutoff.
    /// </summary>
    public Policy? Policy { get; init; }

    /// <summary>Its work in proportion to that of the others. With 0 it waits, unless its work is negative.</summary>
    public Func<double> Share { get; init; } = () => 1;

    /// <summary>
    /// Measures its work so far, where cost is a poor measure of time. All members of a portfolio must use one scale.
    /// </summary>
    public Func<double>? Work { get; init; }

    /// <summary>The cost of its first turns. A member with a policy may end a turn sooner.</summary>
    public required double Turn { get; init; }

    /// <summary>A turn is at least this share of all that the member has cost.</summary>
    public double TurnGrowth { get; init; }

    /// <summary>What making its runner costs. The first turn pays it.</summary>
    public double SetupCost { get; init; }

    /// <summary>Whether a run goes on from turn to turn. If not, each turn is a restart.</summary>
    public bool Resumes { get; init; } = search.CanResume;

    /// <summary>Whether an answer is the portfolio's too. A member that gives any other answer is dropped.</summary>
    public Func<T, bool> IsFinal { get; init; } = _ => true;

    public double Cost { get; private set; }

    public bool IsStarted => _runner is not null;

    /// <summary>The member with the least work for its share has the next turn.</summary>
    internal double Priority => (Work?.Invoke() ?? Math.Max(Cost, SetupCost), Share()) switch
    {
        (var work, > 0 and var share) => work / share,
        var (work, _) => work < 0 ? double.NegativeInfinity : double.PositiveInfinity,
    };

    internal double NextTurn => Math.Max(Turn, Math.Ceiling(TurnGrowth * Cost));

    /// <summary>The cost that its runner counts from in the next turn.</summary>
    internal double CostInRun => Resumes ? _costInRun ?? 0 : 0;

    public void Dispose()
    {
        _runner?.Dispose();
        _scheduler?.Finish();
    }

    /// <summary>The portfolio starts a new run.</summary>
    internal void Follow() => _costInRun = Policy is null ? null : _costInRun;

    /// <summary>Runs for at most <paramref name="allowed"/>. The ending's cost is that of this turn alone.</summary>
    internal async ValueTask<Ending<T>> TakeTurnAsync(Trial outer, double allowed, CancellationToken stop)
    {
        double setup = IsStarted ? 0 : SetupCost;
        _runner ??= search.CreateRunner(0);
        _run = Policy is null ? outer with { Cutoff = double.PositiveInfinity }
            : _costInRun is null ? NextRun(Policy, outer.Seed)
            : _run;

        double before = CostInRun;
        double earlier = (_costInRun ?? 0) - before;
        Trial part = _run with
        {
            Cutoff = Math.Min(_run.Cutoff - earlier, before + allowed),
            IsResumed = Resumes && _costInRun is not null,
        };
        Ending<T> ending = await _runner.RunAsync(part, stop).ConfigureAwait(false);
        _costInRun = earlier + ending.Cost;
        if (ending.Outcome != Outcome.CutOff || _costInRun >= _run.Cutoff)
        {
            _scheduler?.Observe(0, new Run(_costInRun.Value, ending.Outcome) { Limit = _run.Cutoff, Seed = _run.Seed });
            _costInRun = null;
        }

        Cost += setup + ending.Cost - before;
        return ending with { Cost = setup + ending.Cost - before };
    }

    // The first run has the portfolio's seed, and the later ones have seeds that follow from it.
    private Trial NextRun(Policy policy, int seed)
    {
        if (_scheduler is null)
        {
            _masterSeed = seed;
            _scheduler = policy.Start(new PolicyContext(search, new("", "", "", search.Unit)) { MasterSeed = seed });
        }

        long attempt = _run.Attempt + 1;
        double cutoff = search.Unit.RoundUp(_scheduler.Next(0).Cutoff);
        return new Trial(attempt == 1 ? seed : Seeds.Of(_masterSeed, attempt), cutoff) { Attempt = attempt };
    }
}
