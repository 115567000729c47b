using Tailcut.Cluster;

namespace Tailcut.Cli;

/// <summary><c>tailcut slurm</c>: takes up a call that was detached, or whose submitter died.</summary>
internal static class SlurmVerb
{
    public static Command Create() => new("slurm", $"""
        Take up a call that was made with --on slurm --detach, or whose submitter has died.
        {Example("attach")}
        """)
    {
        Create("attach", SubmitterRole.Attach, "Wait for the call's end, and give its output and exit code."),
        Create("collect", SubmitterRole.Collect,
            $"The same if it has ended; if not, record its runs and exit with {ExitCode.NotYet}."),
        Create("cancel", SubmitterRole.Cancel, "Cancel its jobs, and record its runs."),
    };

    private static string Example(string name) => $"Example: tailcut slurm {name} tailcut-5f0c2a91d3e7";

    private static Command Create(string name, SubmitterRole role, string help)
    {
        var folder = new Argument<string>("FOLDER") { Description = "The call's folder, as --detach printed it." };
        var verb = new Command(name, $"{help}\n{Example(name)}") { folder };
        verb.SetAction(arguments => Join(CallFolder.At(arguments.GetRequiredValue(folder)), role));
        return verb;
    }

    private static int Join(CallFolder folder, SubmitterRole role)
    {
        Manifest manifest = folder.ReadManifest();

        // First of all, so that the jobs end even if the call's files can no longer be read.
        if (role == SubmitterRole.Cancel && Submitter.Cancel(folder, manifest) is { } follower)
        {
            Messages.Note($"cancelled; {follower} is recording the runs");
            return ExitCode.Success;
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
            return CommandLine.Run(folder.Arguments, new Invocation { Joined = (folder, role) });
        }
        catch (CallCancelledException) when (role == SubmitterRole.Cancel && !Interrupts.Token.IsCancellationRequested)
        {
            Messages.Note("cancelled");
            return ExitCode.Success;
        }
    }
}
