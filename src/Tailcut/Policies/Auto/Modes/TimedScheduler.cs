namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> where cost is time and no run can be paused. The first of several jobs is not cut, unless the history
/// leaves no doubt that restarts pay.
/// </summary>
internal sealed class TimedScheduler(PolicyContext context, AutoPlanner planner, bool keepsOneUncut)
    : AutoScheduler(planner)
{
    private readonly CallLimits _limits = new(context, planner);
    private readonly TimedRestarts? _lone = context.Jobs == 1 ? new(context, planner) : null;

    protected override Step Choose(int job) =>
        _lone is not null ? _limits.Fit(_lone.Next(), isAlone: true)
        : job == 0 && (keepsOneUncut || !Planner.History.RestartsPay) ? new Step(double.PositiveInfinity)
        : _limits.Fit(Planner.NextFresh(), isAlone: false);

    protected override void Ended(int job, in Step step, in Run run, double cost) => _lone?.Observe(run);
}
