namespace Tailcut.Adaptive;

/// <summary><c>auto</c> where every run starts afresh. The first of several jobs may never be cut.</summary>
internal sealed class RestartingScheduler(AutoPlanner planner, bool keepsOneUncut) : AutoScheduler(planner)
{
    protected override Step Choose(int job) =>
        job == 0 && keepsOneUncut ? new Step(double.PositiveInfinity) : Planner.NextFresh();
}
