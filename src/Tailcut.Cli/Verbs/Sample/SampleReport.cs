using System.Diagnostics;

namespace Tailcut.Cli;

/// <summary>Counts a sample's runs, and says how it goes. The status line reads it from another thread.</summary>
internal sealed class SampleReport(SamplePlan plan, int jobs)
{
    private const int BarLength = 20;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly long[] _counts = new long[3];
    private readonly Lock _gate = new();
    private double _lastEnd;
    private double _lastCutoff = double.PositiveInfinity;
    private string? _lastFailure;

    /// <summary>Whether the log holds every run of the plan.</summary>
    public bool IsFinished => plan.Done + Ended == plan.Total;

    /// <summary>The runs that ended in this call.</summary>
    private long Ended => _counts.Sum();

    private double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    private string Outcomes => $"{Words.Number(this[Outcome.Solved])} solved, "
        + $"{Words.Number(this[Outcome.CutOff])} cut off, {Words.Number(this[Outcome.Failed])} failed";

    private long this[Outcome outcome] => _counts[(int)outcome];

    /// <summary>The result of a sample whose time ran out before it had a plan.</summary>
    public static void WriteUnstarted(Utf8JsonWriter json, long masterSeed, TimeSpan elapsed)
    {
        json.WriteBoolean("finished", false);
        json.WriteNumber("master_seed", masterSeed);
        Array.ForEach(["resumed", "runs", "solved", "cut_off", "failed"], name => json.WriteNumber(name, 0));
        json.WriteNull("unit");
        json.WriteNumber("seconds", elapsed.TotalSeconds);
    }

    public void Count(in Run run)
    {
        lock (_gate)
        {
            _counts[(int)run.Outcome]++;
            (_lastEnd, _lastCutoff) = (Seconds, run.Limit);
            _lastFailure = run.Outcome == Outcome.Failed ? run.Reason : _lastFailure;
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

    public void WriteJson(Utf8JsonWriter json, SampleScores scores)
    {
        json.WriteBoolean("finished", IsFinished);
        json.WriteNumber("master_seed", plan.MasterSeed);
        json.WriteNumber("resumed", plan.Done);
        json.WriteNumber("runs", Ended);
        json.WriteNumber("solved", this[Outcome.Solved]);
        json.WriteNumber("cut_off", this[Outcome.CutOff]);
        json.WriteNumber("failed", this[Outcome.Failed]);
        json.WriteString("unit", plan.Instances.Unit.Name);
        json.WriteNumber("seconds", Seconds);
        scores.WriteJson(json);
    }

    /// <param name="path">The log; null for standard output.</param>
    /// <param name="scores">Those of the same runs.</param>
    public void Conclude(string? path, SampleScores scores)
    {
        if (Ended > 0)
        {
            Messages.Note($"{Words.Count(Ended, "run")} in {Words.Time(Seconds)}: {Outcomes}");
        }

        scores.Conclude();
        if (Ended > 0 && this[Outcome.Failed] == Ended && !scores.Exist)
        {
            Messages.Warn($"Every run failed ({_lastFailure}). To see one's output, try the command with: "
                + "tailcut run --max-attempts 1");
        }

        if (!IsFinished)
        {
            Messages.Line($"stopped at {Words.Number(plan.Done + Ended)} of {Words.Count(plan.Total, "run")}. "
                + (path is null ? "With --log FILE, a sample can be resumed." : "The same command resumes it."));
        }
        else if (path is not null)
        {
            double overhead = plan.Instances.Overhead;
            string option = overhead > 0 ? FormattableString.Invariant($" --overhead {overhead:0.##}") : "";
            option += scores.Target is { } target ? $" --target {target}" : "";
            Messages.Note($"next: tailcut analyze {Shell.Quote(path)}{option}");
        }
    }

    // Cutoffs never rise, so the last one bounds each run to come.
    private string TimeLeft()
    {
        if (Ended == 0)
        {
            return "";
        }

        bool isWallTime = plan.Instances.Unit == CostUnit.Seconds;
        double bound = isWallTime ? _lastCutoff / Math.Clamp(plan.Due, 1, jobs) : double.PositiveInfinity;
        double each = Math.Min(_lastEnd / Ended, bound);
        double left = Math.Max(each, ((plan.Due - Ended) * each) - (Seconds - _lastEnd));
        return $", about {Words.Time(Math.Ceiling(Math.Max(1, left)))} left";
    }
}
