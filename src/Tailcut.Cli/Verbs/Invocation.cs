using Tailcut.Cluster;

namespace Tailcut.Cli;

/// <summary>How this process runs a command line, which settles where a call's steps run.</summary>
internal sealed class Invocation : InvocationConfiguration
{
    public Invocation() => (EnableDefaultExceptionHandler, ProcessTerminationTimeout) = (false, null);

    /// <summary>Set if the process is a worker of the call.</summary>
    public Worker? Worker { get; init; }

    /// <summary>Set if it takes up a call that an earlier process submitted.</summary>
    public (CallFolder Folder, SubmitterRole Role)? Joined { get; init; }

    public IExecutor OpenExecutor(ParseResult arguments)
    {
        SubmitterRole role = arguments.GetValue(ClusterOptions.Detach) ? SubmitterRole.Detach : SubmitterRole.Attach;
        return Worker is not null ? Worker
            : !ClusterOptions.IsAsked(arguments) ? new LocalExecutor(Interrupts.Token)
            : new Submitter(ClusterOptions.Read(arguments), Joined?.Role ?? role, Joined?.Folder, Interrupts.Token);
    }
}
