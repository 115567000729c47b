namespace Tailcut.Adaptive;

/// <summary>
/// One job's cutoffs where cost is time and a cut run is lost. A history of quick calls must not make a long call
/// slower than a first call would be. So once a run has outlasted the history, the call joins the schedule of a first
/// call, at the point where that goes beyond this run.
/// </summary>
internal sealed class TimedRestarts(PolicyContext context, AutoPlanner planner)
{
    private RestartingScheduler? _firstCall;
    private bool _isSkipping;

    public Step Next() => _firstCall?.Next(0) ?? (planner.History.Calls > 0 && planner.History.IsRefuted(margin: 1)
        ? Beyond(planner.Call.LongestCut)
        : planner.NextFresh());

    /// <summary>The cutoff for a run that is under way already, and must be allowed at least this much.</summary>
    public double CutoffFrom(double least) => planner.History.Calls == 0 || planner.History.IsRefuted(margin: 1)
        ? Beyond(least).Cutoff
        : Math.Max(least, planner.NextFresh().Cutoff);

    /// <summary>Sees the last run end for good.</summary>
    public void Observe(in Run run) => _firstCall?.Observe(0, run);

    private Step Beyond(double covered)
    {
        planner.Forget();
        _isSkipping = true;
        _firstCall ??= new RestartingScheduler(
            new AutoPlanner(context with { History = null, Explain = context.Explain is null ? null : Explain }),
            keepsOneUncut: false);
        Step step;
        while ((step = _firstCall.Next(0)).Cutoff <= covered)
        {
            _firstCall.Observe(0, new Run(step.Cutoff, Outcome.CutOff) { Limit = step.Cutoff });
        }

        _isSkipping = false;
        return step;
    }

    private void Explain(string line)
    {
        if (!_isSkipping)
        {
            context.Explain!(line);
        }
    }
}
