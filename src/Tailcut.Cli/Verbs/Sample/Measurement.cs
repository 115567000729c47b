using System.CommandLine;
using System.Text.Json;
using Tailcut.Records;

namespace Tailcut.Cli;

/// <summary>Records a plan's runs as they end, here or on a cluster, and says how it went.</summary>
internal sealed class Measurement
{
    private readonly ParseResult _arguments;
    private readonly ISpecimens _specimens;
    private readonly SamplePlan _plan;
    private readonly Recorder _recorder;
    private readonly Lineage?[] _lineages;

    public Measurement(ParseResult arguments, ISpecimens specimens, SamplePlan plan, Recorder recorder)
    {
        (_arguments, _specimens, _plan, _recorder) = (arguments, specimens, plan, recorder);
        _lineages = new Lineage?[specimens.Names.Count];
        Planned = Math.Min(plan.Total - plan.Done, arguments.GetValue(SharedOptions.MaxAttempts) ?? long.MaxValue);
        Jobs = (int)Math.Clamp(Planned, 1, arguments.GetValue(SharedOptions.Jobs) ?? 1);
        Progress = new SampleProgress(plan, Planned, Jobs, specimens.Unit);
    }

    /// <summary>How many runs this call should make.</summary>
    public long Planned { get; }

    public int Jobs { get; }

    public SampleProgress Progress { get; }

    /// <summary>Whether the log holds every run of the plan.</summary>
    public bool IsFinished => _plan.Done + Progress.Ended == _plan.Total;

    /// <summary>
    /// Whether the sample's own end cut a run short. It is made again on resuming, with the same seed.
    /// </summary>
    public static bool IsUnfinished(in Run run) =>
        run is { Outcome: Outcome.CutOff, Reason: "interrupt" or "timeout" or "abandoned" };

    /// <summary>Makes the runs on this machine.</summary>
    public void Run()
    {
        using IEnumerator<long> places = _plan.Remaining().GetEnumerator();
        var sampler = new Sampler(_specimens, _plan, () => places.MoveNext() ? places.Current : -1);
        RestartOptions options = sampler.Options(_arguments) with
        {
            Jobs = Jobs,
            MaxAttempts = Planned,
            Timeout = SharedOptions.TimeoutOf(_arguments),
            OnRun = (call, run) =>
            {
                if (!IsUnfinished(run))
                {
                    Log(run);
                    Remember(call.Id, run);
                }
            },
        };
        using var status = new StatusLine(Progress.Describe);
        try
        {
            if (Planned > 0)
            {
                Restart.Run(sampler, options, Interrupts.Token);
            }
        }
        catch (OperationCanceledException) when (Interrupts.Token.IsCancellationRequested)
        {
            // What was measured stands, and the closing note says how to go on.
        }

        if (Progress.Ended > 0)
        {
            CommandFlags.WarnIfNeverMatched(_arguments);
        }
    }

    /// <summary>Logs a run that is numbered as a <see cref="Sampler"/> does it.</summary>
    public void Log(Run run)
    {
        PlannedRun planned = _plan.At(run.Attempt - 1);
        _recorder.Log(
            new CallIdentity("", _specimens.Names[planned.Instance], _plan.CallId, _specimens.Unit),
            run with { Attempt = planned.Number, Solver = _plan.Design.Solver });
        Progress.Count(run);
    }

    /// <summary>Adds such a run to the history, as one of the call with this id.</summary>
    public void Remember(string callId, Run run)
    {
        if (_recorder.History is { } history)
        {
            (int instance, int number, _, _) = _plan.At(run.Attempt - 1);
            Lineage lineage = _lineages[instance] ??= _recorder.Named(_specimens.LineageOf(instance));
            history.Add(new CallIdentity(lineage.Family, lineage.Instance, callId, _specimens.Unit),
                run with { Attempt = number });
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteBoolean("finished", IsFinished);
        json.WriteNumber("master_seed", _plan.MasterSeed);
        json.WriteNumber("resumed", _plan.Done);
        json.WriteNumber("runs", Progress.Ended);
        json.WriteNumber("solved", Progress[Outcome.Solved]);
        json.WriteNumber("cut_off", Progress[Outcome.CutOff]);
        json.WriteNumber("failed", Progress[Outcome.Failed]);
        json.WriteString("unit", _specimens.Unit.Name);
        json.WriteNumber("seconds", Progress.Seconds);
    }

    /// <param name="path">The log; null for standard output.</param>
    public void Conclude(string? path)
    {
        if (Progress.Ended > 0)
        {
            Messages.Note(
                $"{Words.Count(Progress.Ended, "run")} in {Words.Time(Progress.Seconds)}: {Progress.Outcomes}");
        }

        if (Progress.Ended > 0 && Progress[Outcome.Failed] == Progress.Ended)
        {
            Messages.Warn($"Every run failed ({Progress.LastFailure}). To see one's output, try the command with: "
                + "tailcut run --max-attempts 1");
        }

        if (!IsFinished)
        {
            Messages.Line(
                $"stopped at {Words.Number(_plan.Done + Progress.Ended)} of {Words.Count(_plan.Total, "run")}. "
                + (path is null ? "With --log FILE, a sample can be resumed." : "The same command resumes it."));
        }
        else if (path is not null)
        {
            double overhead = _specimens.Overhead;
            string option = overhead > 0 ? FormattableString.Invariant($" --overhead {overhead:0.##}") : "";
            Messages.Note($"next: tailcut analyze {Shell.Quote(path)}{option}");
        }
    }
}
