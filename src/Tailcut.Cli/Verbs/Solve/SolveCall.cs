using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>One call of <c>solve</c>, on any kind of problem.</summary>
internal sealed class SolveCall(Call call, string[] paths)
{
    // Probes start only once somebody has been shown the status, and the search has lasted a second.
    private const double ProbeShare = 0.015;

    private readonly string[] _files = Array.ConvertAll(paths, RawPath.Usable);
    private readonly TreeGauge _gauge = new();

    public static Option<bool> Watch { get; } =
        Flag.Switch("--watch", "Watch each run's first choice points, so that auto can learn to cut bad runs early.");

    public int Solve(ProblemRequest request)
    {
        SolveReport? early = null;
        request = request with { OnEarlyAnswer = found => Volatile.Write(ref early, found) };
        using Problem? problem = Preparation.Run(request.Open, call.TimeToPrepare);
        if (problem is null)
        {
            return DeliverUnopened(Volatile.Read(ref early) ?? request.Kind.Unopened);
        }

        var workload = new ProblemWorkload(problem, DigestOf);
        string? DigestOf() => _files[^1] == "-" ? null : Lineage.OfFiles(problem.Family, _files).Instance;
        RestartResult<SolveReport> result = call.Race(workload, OptionsFor(problem, request), () => Status(problem));
        SolveReport report = result.Best!;
        Print(report);
        if (result.IsCancelled)
        {
            Summarize(report);
            throw new CallCancelledException();
        }

        string status = report.IsUnsatisfiable ? "unsatisfiable" : Call.StatusOf(result.Status);
        WriteJson(report, status, result.Unit, problem.Engine);
        Conclude(result, report, problem.Engine);
        return report.ExitCode ?? (result.Status == RestartStatus.Failed ? ExitCode.GaveUp : ExitCode.OutOfTime);
    }

    private int DeliverUnopened(SolveReport report)
    {
        Print(report);
        WriteJson(report, "timeout", unit: null, engine: null);
        Summarize(report);
        Messages.Note(Preparation.OutOfTime(call.Elapsed));
        return report.ExitCode ?? ExitCode.OutOfTime;
    }

    private RestartOptions OptionsFor(Problem problem, ProblemRequest request)
    {
        if (request.Kind == ProblemKind.Formula && problem.Engine == EngineNames.Cdcl
            && call.Arguments.GetValue(SharedOptions.Log) is not null)
        {
            call.Once(() => Messages.Hint(
                "These runs keep what earlier ones learned, so they are not samples. To analyze runs, use sample."));
        }

        RestartOptions options = call.Options(() => Lineage.OfFiles(problem.Family, _files), request.File.Name);
        return options with
        {
            Horizon = call.Arguments.GetValue(Watch) ? SummaryLayout.DefaultHorizon : 0,
            Gauge = Messages.IsQuiet ? null : _gauge,
        };
    }

    private string? Status(Problem problem)
    {
        _gauge.ProbeShare = call.Elapsed.TotalSeconds < 1 ? 0 : ProbeShare;
        string?[] parts = [TreeWords.Progress(_gauge.Reading), problem.Status()];
        return parts is [null, null] ? null : string.Join(", ", parts.OfType<string>());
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
