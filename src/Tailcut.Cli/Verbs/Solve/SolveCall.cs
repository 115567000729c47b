using System.CommandLine;
using Tailcut.Processes.Sharing;
using Tailcut.Records;
using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>One call of <c>solve</c>, on any kind of problem.</summary>
internal sealed class SolveCall(Call call, Submitter? submitter)
{
    // Probes start only once somebody has been shown the status, and the search has lasted a second.
    private const double ProbeShare = 0.015;

    private readonly TreeGauge _gauge = new();

    public static Option<bool> Watch { get; } =
        Flag.Switch("--watch", "Watch each run's first choice points, so that auto can learn to cut bad runs early.");

    public int Solve(ProblemRequest request)
    {
        ProblemKind kind = ProblemKinds.Checked(request);
        if (request.Path == "-")
        {
            submitter?.ShareInput(isNeededHere: true);
        }

        SolveReport? early = null;
        request = request with { Meanwhile = found => Volatile.Write(ref early, found) };

        // Workers may have found the answer in time, though it is collected too late.
        using Problem? problem = Submitter.IsFirst ? Prepare(() => kind.Open(request)) : kind.Open(request);
        if (problem is not null)
        {
            return problem.SolveIn(this);
        }

        SolveReport report = Volatile.Read(ref early) ?? kind.Unopened();
        Print(report);
        WriteJson(report, "timeout", unit: null, engine: null);
        Summarize(report);
        Messages.Note($"out of time after {Words.Time(call.Elapsed.TotalSeconds)}: still reading and preparing");
        return report.ExitCode;
    }

    public int Solve<T>(Problem<T> problem)
        where T : class
    {
        if (Worker.Current is { } worker)
        {
            ClusterSolve.Work(worker, problem, OptionsFor(problem));
            return ExitCode.Success;
        }

        if (submitter is not null)
        {
            return Collect(submitter, problem);
        }

        RestartResult<T> result = Search(problem);
        return Deliver(result, problem.Report(result.IsSolved ? result.Value : null), problem.Engine);
    }

    private int Collect<T>(Submitter from, Problem<T> problem)
        where T : class
    {
        if (ClusterSolve.Follow(call, from, problem, OptionsFor(problem)) is not var (result, best, verdict))
        {
            return from.ExitCodeOfLeaving;
        }

        SolveReport report = best is var (parcel, _) ? ReportParcel.Unpack(parcel) : problem.Report(null);
        if (!result.IsSolved && verdict.Reason == StopReason.Interrupt)
        {
            Abandon(report);
            from.Release();
            throw new OperationCanceledException();
        }

        int exitCode = Deliver(result, report, problem.Engine);
        from.Release();
        return exitCode;
    }

    private int Deliver<T>(RestartResult<T> result, SolveReport report, string engine)
    {
        Print(report);
        WriteJson(report, report.IsUnsatisfiable ? "unsatisfiable" : Call.StatusOf(result.Status), result.Unit, engine);
        Conclude(result, report, engine);
        return (result.Status, report.ExitCode) is (RestartStatus.Failed, ExitCode.OutOfTime)
            ? ExitCode.GaveUp
            : report.ExitCode;
    }

    /// <summary>
    /// Reads and prepares a problem; null if <c>--timeout</c> comes first. A stalled pipe cannot be interrupted, so the
    /// work has a thread of its own, which then ends with the process.
    /// </summary>
    private Problem? Prepare(Func<Problem> prepare)
    {
        using var line = new StatusLine(() => $"{Words.Time(call.Elapsed.TotalSeconds)}, reading and preparing");
        if (call.TimeLeft is not { TotalMilliseconds: < int.MaxValue } left)
        {
            return prepare();
        }

        Task<Problem> work = Task.Factory.StartNew(prepare, TaskCreationOptions.LongRunning);
        return Task.WaitAny([work], left) == 0 ? work.GetAwaiter().GetResult() : null;
    }

    private RestartOptions OptionsFor(Problem problem)
    {
        ProblemRequest request = problem.Request;
        RestartOptions options =
            call.Options(() => Lineage.OfFiles(problem.Family, request.Files), InputFile.NameOf(request.Path));
        Policy policy = options.Policy != Policy.Auto ? options.Policy
            : request.Noise.IsDeterministic ? Policy.None
            : problem.DefaultPolicy ?? Policy.Auto;
        int horizon = request.Arguments.GetValue(Watch) ? SummaryLayout.DefaultHorizon : 0;
        return options with { Policy = policy, Horizon = horizon };
    }

    private RestartResult<T> Search<T>(Problem<T> problem)
        where T : class
    {
        try
        {
            RestartOptions options = OptionsFor(problem) with { Gauge = Messages.IsQuiet ? null : _gauge };
            return call.Execute(problem.Answering, options, () => Status(problem));
        }
        catch (OperationCanceledException)
        {
            Abandon(problem.Report(null));
            throw;
        }
    }

    private string? Status(Problem problem)
    {
        _gauge.ProbeShare = call.Elapsed.TotalSeconds < 1 ? 0 : ProbeShare;
        string?[] parts = [TreeWords.Progress(_gauge.Reading), problem.Status()];
        return parts is [null, null] ? null : string.Join(", ", parts.OfType<string>());
    }

    /// <summary>Says what was found before an interrupt.</summary>
    private void Abandon(SolveReport report)
    {
        Print(report);
        Summarize(report);
    }

    private static void Summarize(SolveReport report)
    {
        if (report.Summary is not null)
        {
            Messages.Note(report.Summary);
        }
    }

    private void Print(SolveReport report)
    {
        if (!call.JsonTakesOutput && report.Print is { } print)
        {
            OutputFile.Print(print);
        }
    }

    private void WriteJson(SolveReport report, string status, CostUnit? unit, string? engine) =>
        call.WriteJson(status, unit, json =>
        {
            json.WriteString("engine", engine);
            report.Fields?.Invoke(json);
        });

    /// <summary>Says, in the call's last line, how it ended and what that took.</summary>
    private void Conclude<T>(RestartResult<T> result, SolveReport report, string engine)
    {
        if (!result.IsSolved)
        {
            Summarize(report);
            if (TreeWords.Progress(_gauge.Reading) is { } progress)
            {
                Messages.Note($"the longest run had searched {progress}");
            }
        }

        string outcome = result.Status switch
        {
            RestartStatus.Solved => report.Summary ?? "solved",
            RestartStatus.Failed => "gave up",
            _ => "out of time",
        };
        Messages.Note(
            $"{outcome} after {Words.Time(call.Elapsed.TotalSeconds)}: {engine} engine, "
            + $"{Words.Cost(result.Cost, result.Unit)} in {Words.Count(result.Attempts, "attempt")}, "
            + $"--seed {call.MasterSeed}");
    }
}
