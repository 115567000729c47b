using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> for runs that improve as they go and can be paused. It divides the time between the leader, which is the
/// paused run with the best score, and challengers, which climb the <see cref="Rungs"/>. Challengers get little while
/// the leader improves by more than seeds differ, and most of the time once it has stopped improving.
/// </summary>
internal sealed class AnytimeScheduler : Scheduler
{
    private readonly PolicyContext _context;
    private readonly Explainer? _explainer;
    private readonly Rungs _rungs;
    private readonly List<AnytimeRun> _runs = [];
    private readonly (AnytimeRun Run, bool IsChallenge)[] _underWay;
    private readonly int _solvers;

    // What challengers may still cost. The leader's steps add to it.
    private double _credit;
    private double _spent;
    private double _firstScore = double.PositiveInfinity;
    private long _attempts;
    private bool _cannotPause;

    public AnytimeScheduler(PolicyContext context)
    {
        (_context, _solvers) = (context, Math.Max(1, context.Search.Solvers.Count));
        _underWay = new (AnytimeRun, bool)[context.Jobs];
        double least = Math.Max(context.Call.Unit.DefaultCutoff, 2 * context.Search.Overhead);
        _rungs = new Rungs(Math.Max(least, LowestRung * context.Budget ?? 0));
        _credit = RungRatio * least;
        _explainer = context.Explain is null ? null : new Explainer(context);
        _explainer?.Anytime(_rungs.CostOf(0));
    }

    /// <summary>What each job may still spend.</summary>
    private double Left => _context.Budget - _spent / _context.Jobs ?? double.PositiveInfinity;

    private bool MayStart => !(_attempts >= _context.MaxAttempts);

    public override Step Next(int job)
    {
        AnytimeRun? leader = Leader();
        if (_cannotPause)
        {
            return Take(job, leader ?? Start(), double.PositiveInfinity, isChallenge: false);
        }

        // Every solver has its turn before any is favoured.
        bool isOwed = _attempts < _solvers && MayStart;
        AnytimeRun? challenger = _runs.Find(run => run.IsPaused && run.Cost < run.Promised) ?? Promotable(leader);
        double cost = challenger is null ? NextRung(null) : NextRung(challenger) - challenger.Cost;
        bool isAffordable = _credit >= cost / 2 && cost < Left;
        if (leader is null || isOwed || (isAffordable && (challenger is not null || MayStart)))
        {
            AnytimeRun run = (isOwed ? null : challenger) ?? Start();
            return Take(job, run, NextRung(run), isChallenge: leader is not null);
        }

        return Take(job, leader, Math.Min(NextRung(leader), LeaderGrowth * leader.Cost), isChallenge: false);
    }

    public override void Observe(int job, in Run run)
    {
        (AnytimeRun own, bool isChallenge) = _underWay[job];
        double cost = run.Cost - own.Cost + (own.Cost == 0 ? _context.Search.Overhead : 0);
        own.Note(run);
        (own.IsRunning, own.HasEnded) = (false, !run.IsResumable);
        _spent += cost;
        _cannotPause |= run.Why.Kind == EndKind.Conflict;
        if (run.Scored is not null && !double.IsFinite(_firstScore))
        {
            // Only now is it known how long a run must be for seeds to be compared.
            _credit = Math.Max(0, _credit) + (ChallengersOpening * _context.Budget * _context.Jobs ?? 0);
        }

        _firstScore = Math.Min(_firstScore, FirstScoreOf(run));
        _rungs.Enter(own, run.Why.Kind == EndKind.Cutoff && double.IsFinite(run.Limit) ? run.Limit : run.Cost);
        double share = ChallengersShare(own);
        _credit += isChallenge ? -cost : cost * share / (1 - share);
        if (own.HasEnded)
        {
            _runs.Remove(own);
        }
    }

    // Ending the leader would lose its answer, so it goes on alone.
    internal override void CannotPause(int job, string why)
    {
        _cannotPause = true;
        _explainer?.GoesOnAlone(why);
    }

    private static double FirstScoreOf(in Run run) => run.Scored switch
    {
        null => double.PositiveInfinity,
        { Trace: [var first, ..] } => first.Cost,
        _ => Math.Min(run.Cost, run.Limit) / LeaderGrowth,
    };

    /// <summary>A run that is still improving may lead from behind, but not by more than seeds differ.</summary>
    private AnytimeRun? Leader()
    {
        double most = _cannotPause ? 0 : LeadFromBehind * _rungs.Spread() ?? 0;
        return _runs.Where(run => run.IsPaused).MinBy(run => (run.Loss - Math.Min(run.Gain / 2, most), -run.Cost));
    }

    private double ChallengersShare(AnytimeRun leader)
    {
        (double gain, double? spread) = (leader.Gain, _rungs.Spread());
        bool isWorthALook = spread is null && !(NextRung(null) > LongestLook * _context.Budget);
        return spread is not > 0 || !double.IsFinite(leader.Loss)
            ? (gain > 0 && !isWorthALook ? LeastChallengersShare : BlindChallengersShare)
            : Math.Max(LeastChallengersShare, MostChallengersShare * Math.Max(0, 1 - GainWeight * gain / spread.Value));
    }

    /// <summary>The challenger at the highest rung that has earned the next, if there is time for that.</summary>
    private AnytimeRun? Promotable(AnytimeRun? leader) => _runs
        .Where(run => run != leader && run is { IsPaused: true, Rung: >= 0 }
            && (_rungs.IsAhead(run) || !MayStart) && NextRung(run) - run.Cost < Left)
        .MinBy(run => (MayStart ? -run.Rung : run.Rung, run.Forecast));

    /// <summary>A new run goes straight to the first rung by which any run has had a score.</summary>
    private double NextRung(AnytimeRun? run) => _rungs.CostOf(run is { Cost: > 0 }
        ? Math.Max(run.Rung + 1, _rungs.Above(run.Cost))
        : _rungs.Above(double.IsFinite(_firstScore) ? _firstScore : 0));

    private AnytimeRun Start()
    {
        // After some rounds of turns, every second run goes to the solver that leads.
        bool isFavoured = _attempts >= FairRounds * _solvers && _attempts % 2 == 1 && _runs.Count > 0;
        long turn = _context.FirstSolver + (_attempts < FairRounds * _solvers ? _attempts : _attempts / 2);
        int solver = isFavoured ? _runs.MinBy(run => run.Loss)!.Solver : (int)(turn % _solvers);

        // As in Hyperband, some runs skip the lower rungs, in case early scores mislead.
        double promised = NextRung(null);
        for (long count = ++_attempts; count % BracketRatio == 0; count /= BracketRatio)
        {
            promised *= RungRatio;
        }

        promised = _solvers > 1 && _attempts <= _solvers ? Math.Max(promised, SolversTurn) : promised;
        _runs.Add(new AnytimeRun(solver, FreeSlot(solver)) { Promised = 0.99 * promised });
        return _runs[^1];
    }

    /// <summary>What each of several solvers may use to show its worth, even if it starts slowly.</summary>
    private double SolversTurn =>
        SolversOpening * _context.Budget * Math.Min(1.0, (double)_context.Jobs / _solvers) ?? 0;

    /// <summary>Paused runs hold memory, so a new one may take the place of its solver's worst.</summary>
    private int FreeSlot(int solver)
    {
        List<AnytimeRun> own = _runs.FindAll(run => run.Solver == solver);
        if (own.Count(run => run.IsPaused) >= Math.Max(2, MostPaused / _solvers))
        {
            AnytimeRun worst = own.Where(run => run.IsPaused).MaxBy(run => (run.Loss, -run.Cost))!;
            _runs.Remove(worst);
            return worst.Slot;
        }

        // A slot belongs to one solver for the whole call.
        return Enumerable.Range(0, own.Count + 1).Select(place => 1 + solver + place * _solvers)
            .First(slot => !own.Exists(run => run.Slot == slot));
    }

    private Step Take(int job, AnytimeRun run, double cutoff, bool isChallenge)
    {
        (run.IsRunning, _underWay[job]) = (true, (run, isChallenge));
        cutoff = Math.Max(cutoff, run.Cost + _context.Call.Unit.Resolution);
        return new Step(cutoff) { Solver = run.Solver, Slot = run.Slot, StartsOver = run.Cost == 0 };
    }
}
