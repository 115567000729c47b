using static System.FormattableString;

namespace Tailcut.Watching;

/// <summary>
/// One call under a <see cref="RuleSet"/>. The rules may cut every run of an instance that is unlike those they were
/// learned from. So once the call has cost more than their patience, a policy that does not watch takes half of the
/// effort, and in the end nearly all. That makes it complete.
/// </summary>
internal sealed class DynamicScheduler : Scheduler
{
    private readonly RuleSet _ruleSet;
    private readonly PolicyContext _context;
    private readonly Func<PolicyContext, Scheduler> _startFallback;
    private readonly KindBelief _belief;
    private readonly RuleWatcher[] _watchers;
    private readonly double[] _longest;

    // For each job, the plan that its run follows (−1 for the fallback's run), and the slot of the fallback's run.
    private readonly (int Plan, int Slot)[] _underWay;
    private readonly Dictionary<int, double> _paidInSlot = [];

    // Timed auto gets all of the rest of the call, since it must keep a paused run and the call's limits safe.
    private readonly bool _handsOver;
    private Scheduler? _fallback;
    private long _runsOnRules;
    private double _onRules, _onFallback;
    private int _lastPlan = -1;

    /// <summary>The search must report every feature that the rules ask about.</summary>
    public DynamicScheduler(
        RuleSet ruleSet, PolicyContext context, Func<PolicyContext, Scheduler>? startFallback = null)
    {
        (_ruleSet, _context) = (ruleSet, context);
        _startFallback = startFallback ?? (_ => new ListedSteps(Sequences.Luby(ruleSet.Fallback)));
        _handsOver = startFallback is not null && context.Search.NeedsSafeguards;
        _belief = new KindBelief(ruleSet.Kinds);
        _longest = [.. ruleSet.Plans.Select(plan => ruleSet.Tree.Longest(plan))];
        _underWay = new (int, int)[context.Jobs];
        IReadOnlyList<string> features = context.Search.Features;
        int[] featureAt = ruleSet.Tree.FeaturesAmong(features);
        _watchers = [.. _underWay.Select(_ => new RuleWatcher(ruleSet.Tree, featureAt, features.Count))];
    }

    public override Step Next(int job)
    {
        double excess = _onRules - _ruleSet.Patience;
        if (_handsOver
            ? excess > 0 || _runsOnRules + 1 >= _context.MaxAttempts
            : _onFallback < excess * Math.Max(1, excess / _ruleSet.Patience))
        {
            Step step = (_fallback ??= StartFallback()).Next(job);
            _underWay[job] = (-1, step.Slot);
            return step;
        }

        _runsOnRules++;
        int plan = _belief.BestPlan();
        if (plan != _lastPlan && _ruleSet.Kinds.Length > 0)
        {
            _context.Explain?.Invoke(Invariant($"Trying the cutoffs for kind {plan + 1} of {_ruleSet.Kinds.Length}."));
        }

        (_underWay[job], _lastPlan) = ((plan, 0), plan);
        _watchers[job].Start(_ruleSet.Plans[plan]);
        return new Step(_longest[plan]) { Watcher = _ruleSet.Tree.IsBlind ? null : _watchers[job] };
    }

    public override void Observe(int job, in Run run)
    {
        (int plan, int slot) = _underWay[job];
        if (plan >= 0)
        {
            _onRules += Charge(run.Cost);
            _belief.ObserveUnsolved(plan, _watchers[job].Node);
            return;
        }

        // A resumed run reports its whole cost.
        _onFallback += Charge(run.Cost - _paidInSlot.GetValueOrDefault(slot));
        _paidInSlot[slot] = slot != 0 && run.Outcome == Outcome.CutOff ? run.Cost : 0;
        _fallback!.Observe(job, run);
    }

    public override void Finish() => _fallback?.Finish();

    internal override void CannotPause(int job, string why) => _fallback!.CannotPause(job, why);

    // No run is free, or one that is cut before it has cost anything could be repeated for ever.
    private double Charge(double cost) => Math.Max(cost + _ruleSet.Overhead, _ruleSet.Unit.IsWhole ? 1 : 1e-4);

    private Scheduler StartFallback()
    {
        _context.Explain?.Invoke("The rules should have had an answer by now, so other runs go unwatched"
            + (_handsOver ? "." : " in between."));
        return _startFallback(_context with
        {
            MaySplit = false,
            MaxAttempts = _context.MaxAttempts - _runsOnRules,
            TimeLimit = _context.TimeLimit - _onRules / _context.Jobs,
        });
    }
}
