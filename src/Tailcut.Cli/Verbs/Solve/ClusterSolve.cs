using System.CommandLine;
using Tailcut.Processes.Sharing;
using Tailcut.Records;
using Tailcut.Solvers.Problems;

namespace Tailcut.Cli;

/// <summary>Both ends of <c>solve --on slurm</c>.</summary>
internal static class ClusterSolve
{
    // From this many workers on, one can be spared to keep both SAT engines going.
    private const int Plenty = 5;

    /// <summary>Null on one machine, and in a worker.</summary>
    public static Submitter? Submit(Call call, ParseResult arguments)
    {
        if (!call.IsOnCluster || Worker.Current is not null)
        {
            return null;
        }

        return FormulaOptions.WantsProof(arguments)
            ? throw new InputException("A proof file is written on one machine. Leave out --proof, or --on slurm.")
            : new Submitter(arguments, call.Elapsed);
    }

    public static void Work(
        Worker worker, Problem problem, string[] files, ParseResult arguments, RestartOptions options)
    {
        // The parts of one proof must come from one problem.
        if (ContentOf(problem, files) != worker.Manifest.Instance && files[^1] != "-")
        {
            throw new InputException(files[^1], "This is not the file that was submitted.");
        }

        var racer = new Racer(worker, arguments);
        bool staysOut = problem.Engine == EngineNames.Interleaved && worker.Life.Worker == Plenty - 1;
        Policy policy = options.Policy == Policy.Auto ? problem.Search.DefaultPolicy ?? Policy.Auto : options.Policy;
        RestartResult<object>? result = racer.Run(
            staysOut ? problem.Search : SharedProof<object>.Of(problem.Search, problem.Trees, worker),
            options with { Policy = racer.SeatFor(policy) });
        SolveReport report = problem.Report(result is { IsSolved: true } ? result.Value : null);
        string printed = Path.Join(worker.Folder.PathOf(worker.Life), "out");
        Run source = result?.Winner ?? new Run(0, Outcome.CutOff);
        worker.Hand(source, report.Loss, parcel => ReportParcel.Pack(report, printed, parcel));
        if (result?.Status is RestartStatus.Solved or RestartStatus.TimedOut)
        {
            worker.End(result.IsSolved ? StopReason.Answer : StopReason.Timeout);
        }
    }

    /// <summary>Null if the workers are left to go on.</summary>
    public static RaceEnd? Follow(
        Call call, Submitter submitter, Problem problem, string[] files, RestartOptions options) =>
        Race.Follow(call, submitter, problem.Search, options with { Instance = ContentOf(problem, files) });

    private static string ContentOf(Problem problem, string[] files) => Lineage.OfFiles(problem.Family, files).Instance;
}
