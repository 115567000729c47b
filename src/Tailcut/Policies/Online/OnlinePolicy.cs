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
/// When it is not, B and the schedules follow the <see cref="FamilyScale"/>, which the first call finds.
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

    private IOnlineRound Begin(PolicyContext context, double limit, double? winningRun, ReadOnlySpan<double> state) =>
        isPath ? new PathRound(context, limit, state) : new BanditRound(context, limit, winningRun, schedules, state);

    private sealed class Call : Scheduler
    {
        private readonly PolicyContext _context;
        private readonly string _key;
        private readonly bool _isBoundGiven;
        private readonly IOnlineRound? _round;
        private readonly (Scheduler? Owner, int Slot)[] _steps;
        private readonly Dictionary<int, double> _suspended = [];
        private readonly double _bound;
        private readonly FamilyScale _scale;
        private Scheduler? _fallback;
        private double _spent, _spentByFallback;
        private (double Run, double Answer)? _winner;

        public Call(OnlinePolicy policy, PolicyContext context, double? bound)
        {
            (_context, _isBoundGiven, _steps) = (context, bound is not null, new (Scheduler?, int)[context.Jobs]);

            // Release 0.1.0 kept a bound that could have run away, under the key without a suffix.
            _key = $"{policy}/{string.Join(',', context.Search.Solvers)}{(_isBoundGiven ? "" : "/scaled")}";
            double[] state = StateText.Read(context, _key) is { Length: >= 4 } stored ? stored : new double[4];
            _bound = bound ?? state[0];
            _scale = state[2] > 0 && state[3] > 0 ? new FamilyScale(state[1], state[2], state[3]) : default;
            context.Explain?.Invoke(_bound > 0
                ? Invariant($"A schedule is given up to {_bound:G4} {context.Call.Unit}, ")
                    + Invariant($"after {_scale.Calls} earlier calls.")
                : "This first call only finds the family's scale.");
            _round = _bound > 0 ? policy.Begin(context, _bound, WinningRun, state.AsSpan(4)) : null;
        }

        internal override bool IsExploring => _round?.Schedule.IsExploring == true;

        private double? WinningRun => _isBoundGiven || _scale.Calls == 0 ? null : _scale.Run;

        public override Step Next(int job)
        {
            bool isPicked = _round is not null && (_round.IsMeasuring ? IsExploring : _spent < _bound);
            Scheduler owner = isPicked ? _round!.Schedule : _fallback ??= StartFallback();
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
            double cost = run.Cost - _suspended.GetValueOrDefault(slot, -_context.Search.Overhead);
            _spent += cost;
            _spentByFallback += owner == _fallback ? cost : 0;
            if (run.Outcome == Outcome.Solved)
            {
                _winner ??= (run.Cost + _context.Search.Overhead, owner == _fallback ? _spentByFallback : _spent);
            }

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
            if (IsExploring || (_winner is null && (_round is null || _spent < _bound)))
            {
                return;
            }

            // A call that measures starts with its longest run, so it shows nothing of what a good schedule costs.
            double least = _context.Call.Unit.Resolution;
            FamilyScale scale = _winner is var (run, answer) && _round?.IsMeasuring != true
                ? _scale.After(Math.Max(run, least), Math.Max(answer, least))
                : _scale;
            double bound = _isBoundGiven ? _bound : Math.Max(scale.Bound(_bound), PathRound.Grains * least);
            IEnumerable<double> learned = _round is null || (_round is PathRound && bound != _bound)
                ? []
                : _round.Learn(Math.Min(1, _spent / _bound));
            StateText.Write(_context, _key, [bound, scale.Calls, scale.Run, scale.Answer, .. learned]);
        }

        /// <summary>Past the bound, Luby's sequence keeps the loss within a logarithmic factor.</summary>
        private Scheduler StartFallback() => WinningRun is { } unit
            ? new ListedSteps(
                from cutoff in Sequences.Luby(unit)
                from solver in Enumerable.Range(0, Math.Max(1, _context.Search.Solvers.Count))
                select new Step(cutoff) { Solver = solver })
            : Auto.Start(_context with { History = null, Explain = null });
    }
}
