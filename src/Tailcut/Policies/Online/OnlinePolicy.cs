using static System.FormattableString;

namespace Tailcut;

/// <summary>One call's part in an online learner: the schedule that it picked, and what the call teaches it.</summary>
internal interface IOnlineRound
{
    Scheduler Schedule { get; }

    /// <summary>Whether the schedule measures the instance, and so may go past the bound.</summary>
    bool IsMeasuring { get; }

    /// <summary>The learner's state after a call that cost this share of the bound, at most 1.</summary>
    IEnumerable<double> Learn(double loss);
}

/// <summary>
/// Streeter's online setting: a schedule is picked for each call and given up to a bound B. The paper takes B as known.
/// When it is not, the first call finds the scale, and learning starts again if later calls show it to be far off.
/// </summary>
internal sealed class OnlinePolicy(Cost? bound, Policy[]? schedules, bool isPath) : Policy
{
    public override IReadOnlyList<string> Solvers =>
        [.. schedules?.SelectMany(schedule => schedule.Solvers).Distinct() ?? []];

    public override Scheduler Start(PolicyContext context)
    {
        // All schedules are checked now, or one that does not fit would be refused only on the call that picks it.
        RequireFit(context.Search);
        return new Call(this, context with { MayPause = false }, bound?.In(context.Search.Unit));
    }

    public override string ToString() => "online" + (isPath ? ":path" : "") + (bound is null ? "" : $":{bound}")
        + (schedules is null ? "" : $":{string.Join<Policy>('+', schedules)}");

    internal override InputException? Objection(ISearch search) =>
        schedules?.Select(schedule => schedule.Objection(search)).FirstOrDefault(objection => objection is not null);

    private IOnlineRound Begin(PolicyContext context, double limit, ReadOnlySpan<double> state) =>
        isPath ? new PathRound(context, limit, state) : new BanditRound(context, limit, schedules, state);

    private sealed class Call : Scheduler
    {
        private readonly PolicyContext _context;
        private readonly string _key;
        private readonly bool _isBoundGiven;
        private readonly IOnlineRound? _round;
        private readonly (Scheduler? Owner, int Slot)[] _steps;
        private readonly Dictionary<int, double> _suspended = [];
        private readonly double _bound;

        // Of the calls under this bound: how many there were, how many reached it, and the greatest cost.
        private readonly (double Calls, double Overruns, double Greatest) _record;
        private Scheduler? _fallback;
        private double _spent;
        private bool _isSolved;

        public Call(OnlinePolicy policy, PolicyContext context, double? bound)
        {
            (_context, _isBoundGiven, _steps) = (context, bound is not null, new (Scheduler?, int)[context.Jobs]);
            _key = $"{policy}/{string.Join(',', context.Search.Solvers)}";
            double[] state = StateText.Read(context, _key) is { Length: >= 4 } stored ? stored : new double[4];
            (_bound, _record) = (bound ?? state[0], (state[1], state[2], state[3]));
            context.Explain?.Invoke(_bound > 0
                ? Invariant($"A schedule is given up to {_bound:G4} {context.Call.Unit}; ")
                    + Invariant($"{_record.Calls} earlier calls had that bound.")
                : "This first call only finds the family's scale.");
            _round = _bound > 0 ? policy.Begin(context, _bound, state.AsSpan(4)) : null;
        }

        internal override bool IsExploring => _round?.Schedule.IsExploring == true;

        public override Step Next(int job)
        {
            bool isPicked = _round is not null && (_round.IsMeasuring ? IsExploring : _spent < _bound);
            Scheduler owner = isPicked
                ? _round!.Schedule
                : _fallback ??= Auto.Start(_context with { History = null, Explain = null });
            Step step = owner.Next(job);

            // The fallback's suspended runs must not be taken for the schedule's.
            step = step with { Slot = step.Slot == 0 ? 0 : 2 * step.Slot + (isPicked ? 0 : 1) };
            _steps[job] = (owner, step.Slot);
            return isPicked && !_round!.IsMeasuring && step.Slot == 0
                ? step with { Cutoff = Math.Min(step.Cutoff, _bound - _spent) }
                : step;
        }

        public override void Observe(int job, in Run run)
        {
            (Scheduler? owner, int slot) = _steps[job];
            _spent += run.Cost - _suspended.GetValueOrDefault(slot, -_context.Search.Overhead);
            _isSolved |= run.Outcome == Outcome.Solved;
            if (slot != 0)
            {
                _suspended[slot] = run.Outcome == Outcome.CutOff ? run.Cost : -_context.Search.Overhead;
            }

            owner!.Observe(job, run);
        }

        public override void Finish()
        {
            _round?.Schedule.Finish();
            _fallback?.Finish();

            // A call that was stopped early says nothing of what its schedule would have cost.
            if (IsExploring || !(_isSolved || _spent >= _bound))
            {
                return;
            }

            double cost = _round?.IsMeasuring == true ? 0 : _spent;
            (double calls, double overruns, double greatest) =
                (_record.Calls + 1, _record.Overruns + (cost >= _bound ? 1 : 0), Math.Max(_record.Greatest, cost));
            double? rescaled = _isBoundGiven ? null
                : _round is null ? 8 * cost
                : overruns >= 3 && overruns > calls / 4 ? 4 * _bound
                : calls >= 8 && greatest > 0 && greatest < _bound / 16 ? 4 * greatest
                : null;
            double least = PathRound.Grains * _context.Call.Unit.Resolution;
            StateText.Write(_context, _key, rescaled is { } next && Math.Max(next, least) != _bound
                ? [Math.Max(next, least), 0, 0, 0]
                : [_bound, calls, overruns, greatest, .. _round!.Learn(Math.Min(1, cost / _bound))]);
        }
    }
}
