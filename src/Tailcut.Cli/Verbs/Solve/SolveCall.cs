using System.CommandLine;
using Tailcut.Processes.Sharing;
using Tailcut.Records;
using Tailcut.Solvers.Problems;
using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>One call of <c>solve</c>, on any kind of problem.</summary>
internal sealed class SolveCall(Call call, ParseResult arguments, string[] files, Submitter? submitter)
{
    // Probes start only once somebody has been shown the status, and the search has lasted a second.
    private const double ProbeShare = 0.015;

    private readonly TreeGauge _gauge = new();

    public static Option<bool> Watch { get; } =
        Flag.Switch("--watch", "Watch each run's first choice points, so that auto can learn to cut bad runs early.");

    public int Solve(ProblemRequest request)
    {
        if (files[^1] == "-")
        {
            submitter?.ShareInput(isNeededHere: true);
        }

        SolveReport? early = null;
        request = request with { OnEarlyAnswer = found => Volatile.Write(ref early, found) };

        // Workers may have found the answer in time, though it is collected too late.
        using Problem? problem = Submitter.IsFirst ? Prepare(request.Open) : request.Open();
        if (problem is null)
        {
            return DeliverUnopened(Volatile.Read(ref early) ?? request.Kind.Unopened);
        }

        RestartOptions options = OptionsFor(problem, request);
        if (Worker.Current is { } worker)
        {
            ClusterSolve.Work(worker, problem, files, arguments, options);
            return ExitCode.Success;
        }

        if (submitter is not null)
        {
            return Collect(submitter, problem, options);
        }

        RestartResult<object> result = Search(problem, options);
        return Deliver(result, problem.Report(result.IsSolved ? result.Value : null), problem.Engine);
    }

    private int Collect(Submitter from, Problem problem, RestartOptions options)
    {
        if (ClusterSolve.Follow(call, from, problem, files, options) is not var (result, best, verdict))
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
        return report.ExitCode ?? (result.Status == RestartStatus.Failed ? ExitCode.GaveUp : ExitCode.OutOfTime);
    }

    private int DeliverUnopened(SolveReport report)
    {
        Print(report);
        WriteJson(report, "timeout", unit: null, engine: null);
        Summarize(report);
        Messages.Note($"out of time after {Words.Time(call.Elapsed.TotalSeconds)}: still reading and preparing");
        return report.ExitCode ?? ExitCode.OutOfTime;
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

    private RestartOptions OptionsFor(Problem problem, ProblemRequest request)
    {
        if (request.Kind == ProblemKind.Formula && problem.Engine == EngineNames.Cdcl
            && arguments.GetValue(SharedOptions.Log) is not null)
        {
            Messages.Hint(
                "These runs keep what earlier ones learned, so they are not samples. To analyze runs, use sample.");
        }

        RestartOptions options = call.Options(() => Lineage.OfFiles(problem.Family, files), request.File.Name);
        return options with { Horizon = arguments.GetValue(Watch) ? SummaryLayout.DefaultHorizon : 0 };
    }

    private RestartResult<object> Search(Problem problem, RestartOptions options)
    {
        try
        {
            options = options with { Gauge = Messages.IsQuiet ? null : _gauge };
            return call.Execute(problem.Search, options, () => Status(problem));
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
