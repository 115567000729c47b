using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// A job that takes turns among some long runs, and makes short runs while they are paused. The short runs are paid
/// for by the long runs' progress, so a steady command costs a fixed share more than it would alone. Where a run turns
/// out not to be safe to pause, the job restarts instead, until one is.
/// </summary>
internal sealed class PausingJob(PolicyContext context, AutoPlanner planner, CallLimits limits, LongRun[] runs)
{
    private readonly TimedRestarts _restarts = new(context, planner);

    // What the long runs and the short ones have cost, and how much of the latter the head start paid for.
    private double _onLong, _onShort, _onHeadStart;
    private Step? _waiting;

    // While it restarts: the run that is alive because it could not be paused, and the cutoff of the present run.
    private bool _isRestarting, _wasRefused;
    private LongRun? _unpaused;
    private double? _cutoff;

    /// <summary>Whether no later job makes short runs, so that this one has to.</summary>
    public bool IsLast { get; init; }

    /// <summary>Whether it makes short runs freely while the history shows that they pay.</summary>
    public bool UsesHeadStart { get; init; }

    private CallState Call => planner.Call;

    private bool HasHeadStart => UsesHeadStart && planner.History.RestartsPay;

    /// <summary>A family that looks steady may have rare lucky seeds, so its first calls still look for them.</summary>
    private double LuckShare =>
        planner.History is { Calls: > 0 and var calls, HasRescues: false } ? SearchForLuck / (1 + calls) : 0;

    public Step Next() => _isRestarting ? NextRestart() : NextBesidePaused();

    public void CannotPause(string why)
    {
        _wasRefused = true;
        planner.Explainer?.CannotPause(why);
    }

    public void Ended(in Step step, in Run run, double cost)
    {
        (_onLong, _onShort) = step.Slot == 0 ? (_onLong, _onShort + cost) : (_onLong + cost, _onShort);
        _onHeadStart = HasHeadStart ? _onShort : _onHeadStart;
        bool isAlive = step.Slot != 0 && run.IsResumable;
        _unpaused = isAlive && _wasRefused ? Call.LongRuns[step.Slot - 1] : null;
        if (_unpaused is not null && !_isRestarting)
        {
            // A program that opens its output only near its end must not be killed for that.
            _cutoff = _restarts.CutoffFrom(step.StartsOver ? run.Limit : UnpausedGrowth * run.Cost);
        }
        else if (_isRestarting && !isAlive)
        {
            _restarts.Observe(run);
        }

        (_isRestarting, _wasRefused) = (isAlive ? _wasRefused : _isRestarting, false);
    }

    private Step NextBesidePaused()
    {
        planner.ForgetIfRefuted();
        LongRun leader = runs.MaxBy(run => run.Progress)!, turn = WhoseTurn();
        double lost = _onLong + _onShort - leader.Progress;
        bool mayProbe = (IsLast || HasHeadStart) && limits.MayCut(starts: turn.Suspended is null ? 2 : 1, lost);
        double piece = Math.Max(PieceGrowth * turn.Progress, Call.LeastPiece);
        if (turn.Suspended is null)
        {
            piece = Math.Max(HasHeadStart ? planner.BestFor(turn).Cutoff : piece, limits.LeastCutoff);
        }
        else if (mayProbe && (_waiting ??= planner.ProposeBeside(turn, LuckShare)) is { } proposed)
        {
            Step step = proposed with { Cutoff = Math.Max(proposed.Cutoff, limits.LeastCutoff) };
            double cost = step.Cutoff + Call.Overhead, lacking = Lacking(cost);
            mayProbe = limits.MayCut(starts: 1, lost + cost);
            if (mayProbe && lacking <= 0)
            {
                _waiting = null;
                return planner.Take(step);
            }

            piece = Math.Clamp(lacking, EarningGrowth * turn.Progress, piece);
        }

        // A run is paused only if something else may run meanwhile.
        return (runs.Length == 1 && !mayProbe) || !limits.MayLose(turn == leader ? lost : lost + piece)
            ? leader.Extend(double.PositiveInfinity)
            : turn.Extend(piece);
    }

    /// <summary>
    /// How much further the long runs must go before a short run of this cost may start. Short runs get a share of
    /// their progress, or else an advance and a smaller share.
    /// </summary>
    private double Lacking(double cost)
    {
        double total = _onShort + cost;
        double withAdvance = Math.Min((total - ShortOpening) / OpeningShare, (total - _onHeadStart) / RepayingShare);
        return HasHeadStart ? 0 : Math.Min(total / ShortShare, withAdvance) - _onLong;
    }

    /// <summary>The most promising long run while the call is like the others, and else the shortest.</summary>
    private LongRun WhoseTurn()
    {
        LongRun[] open = limits.MayStart ? runs : Array.FindAll(runs, run => run.Suspended is not null);
        return open.Length <= 1 ? open.FirstOrDefault(runs[0])
            : planner.History.IsUsual ? open.MaxBy(run => planner.BestFor(run).Rate)!
            : open.MinBy(run => run.Total)!;
    }

    private Step NextRestart()
    {
        if (_unpaused is { Suspended: { } run } alive)
        {
            double cutoff = Math.Max(_cutoff!.Value, limits.LeastCutoff);
            if (Math.Max(run.Cost, run.Limit) < cutoff)
            {
                return alive.ExtendTo(cutoff);
            }

            if (!limits.MayCut(starts: 1, Call.Spent))
            {
                return alive.Extend(double.PositiveInfinity);
            }

            (_onLong, _onShort) = (_onLong - run.Cost, _onShort + run.Cost);
            planner.Drop(alive);
            _restarts.Observe(run);
        }

        // Only a run that goes further than all before it is worth pausing, should that have become safe.
        Step step = limits.Fit(_restarts.Next(), isAlone: true);
        _cutoff = step.Cutoff;
        return step.Cutoff > Call.LongestCut && runs.FirstOrDefault(one => one.Solver == step.Solver) is { } own
            ? own.ExtendTo(step.Cutoff)
            : step;
    }
}
