using System.Diagnostics;

namespace Tailcut.Cli;

/// <summary>Counts a sample's runs, and words its progress. The status line reads it from another thread.</summary>
internal sealed class SampleProgress(SamplePlan plan, long planned, int jobs, CostUnit unit)
{
    private const int BarLength = 20;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly long[] _counts = new long[3];
    private readonly Lock _gate = new();
    private double _lastEnd;
    private double _lastCutoff = double.PositiveInfinity;

    /// <summary>The runs that ended in this call.</summary>
    public long Ended => _counts.Sum();

    public double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    public string? LastFailure { get; private set; }

    public string Outcomes => $"{Words.Number(this[Outcome.Solved])} solved, "
        + $"{Words.Number(this[Outcome.CutOff])} cut off, {Words.Number(this[Outcome.Failed])} failed";

    public long this[Outcome outcome] => _counts[(int)outcome];

    public void Count(in Run run)
    {
        lock (_gate)
        {
            _counts[(int)run.Outcome]++;
            (_lastEnd, _lastCutoff) = (Seconds, run.Limit);
            LastFailure = run.Outcome == Outcome.Failed ? run.Reason : LastFailure;
        }
    }

    public string Describe()
    {
        lock (_gate)
        {
            long done = plan.Done + Ended;
            int filled = (int)(BarLength * done / plan.Total);
            string bar = Messages.IsLive ? $"{new string('█', filled)}{new string('░', BarLength - filled)} " : "";
            return $"{bar}{Words.Number(done)}/{Words.Number(plan.Total)} runs{TimeLeft()} ({Outcomes})";
        }
    }

    // Cutoffs never rise, so the last one bounds each run to come.
    private string TimeLeft()
    {
        if (Ended == 0)
        {
            return "";
        }

        double each = Math.Min(_lastEnd / Ended, unit.IsTime ? _lastCutoff / jobs : double.PositiveInfinity);
        double left = Math.Max(each, ((planned - Ended) * each) - (Seconds - _lastEnd));
        return $", about {Words.Time(Math.Ceiling(Math.Max(1, left)))} left";
    }
}
