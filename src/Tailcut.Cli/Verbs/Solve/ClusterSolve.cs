using System.CommandLine;
using Tailcut.Processes.Sharing;
using Tailcut.Records;
using Tailcut.Solvers.Sat;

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

        return SatEngineOptions.WantsProof(arguments)
            ? throw new InputException("A proof file is written on one machine. Leave out --proof, or --on slurm.")
            : new Submitter(arguments, call.Elapsed);
    }

    public static void Work<T>(Worker worker, Problem<T> problem, RestartOptions options)
        where T : class
    {
        // The parts of one proof must come from one problem.
        if (ContentOf(problem) != worker.Manifest.Instance && problem.Request.Path != "-")
        {
            throw new InputException(problem.Request.Path, "This is not the file that was submitted.");
        }

        var racer = new Racer(worker, problem.Request.Arguments);
        bool staysOut = problem.Answering is InterleavedSearch && worker.Life.Worker == Plenty - 1;
        RestartResult<T>? result = racer.Run(
            staysOut ? problem.Answering : SharedProof<T>.Of(problem.Answering, worker),
            options with { Policy = racer.SeatFor(options.Policy) });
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
    public static RaceEnd? Follow<T>(Call call, Submitter submitter, Problem<T> problem, RestartOptions options)
        where T : class =>
        Race.Follow(call, submitter, problem.Answering, options with { Instance = ContentOf(problem) });

    private static string ContentOf(Problem problem) => Lineage.OfFiles(problem.Family, problem.Request.Files).Instance;
}
