using System.CommandLine;
using Tailcut.Processes.Sharing;

namespace Tailcut.Cli;

/// <summary><c>tailcut slurm</c>: takes up a call that was detached, or whose submitter died.</summary>
internal static class SlurmVerb
{
    public static Command Create() => new("slurm", $"""
        Take up a call that was made with --on slurm --detach, or whose submitter has died.
        {Example("attach")}
        """)
    {
        Create("attach", Errand.Attach, "Wait for the call's end, and give its output and exit code."),
        Create("collect", Errand.Collect,
            $"The same if it has ended; if not, record its runs and exit with {ExitCode.NotYet}."),
        Create("cancel", Errand.Cancel, "Cancel its jobs, and record its runs."),
    };

    private static string Example(string name) => $"Example: tailcut slurm {name} tailcut-5f0c2a91d3e7";

    private static Command Create(string name, Errand errand, string help)
    {
        var folder = new Argument<string>("FOLDER") { Description = "The call's folder, as --detach printed it." };
        var verb = new Command(name, $"{help}\n{Example(name)}") { folder };
        verb.SetAction(arguments => Join(CallFolder.At(arguments.GetRequiredValue(folder)), errand));
        return verb;
    }

    private static int Join(CallFolder folder, Errand errand)
    {
        Manifest manifest = folder.ReadManifest();
        if (errand == Errand.Cancel)
        {
            // First of all, so that the jobs end even if the call's files can no longer be read.
            using var signal = new StopSignal(folder, Timeout.InfiniteTimeSpan);
            signal.Raise(StopReason.Interrupt);
            if (Lease.HolderOf(folder) is { } holder)
            {
                Submitter.WorkforceOf(folder, manifest, []).Cancel(waitingOnly: false, CancellationToken.None);
                Messages.Note($"cancelled; {holder} is recording the runs");
                return ExitCode.Success;
            }
        }

        try
        {
            Directory.SetCurrentDirectory(manifest.WorkingFolder);
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            throw new InputException(manifest.WorkingFolder, "The call was made in this folder. Bring it back first.");
        }

        try
        {
            return new Joining(folder, manifest, errand).Run();
        }
        catch (OperationCanceledException) when (errand == Errand.Cancel && !Interrupts.Token.IsCancellationRequested)
        {
            Messages.Note("cancelled");
            return ExitCode.Success;
        }
    }
}
