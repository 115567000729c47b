using System.Runtime.ExceptionServices;
using Tailcut.Cluster;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>Plays the part that the arguments name, and turns every fault into one message and an exit code.</summary>
internal static class Program
{
    private static int Main(string[] arguments) => arguments is [Keeper.Argument] ? Keeper.Serve() : RunVerb(arguments);

    private static int RunVerb(string[] arguments)
    {
        StandardStreams.Reserve();

        // Memory can run out on any thread, such as that of the status line.
        ExceptionHandling.SetUnhandledExceptionHandler(fault =>
        {
            Environment.Exit(Report(fault));
            return true;
        });

        int exitCode;
        try
        {
            exitCode = arguments switch
            {
                [WorkerScript.Argument, var folder] => Work(folder),
                [Completer.Argument, .. var words] => Completer.Answer(words),
                _ => CommandLine.Run(RawText.Restore(arguments), new Invocation()),
            };
        }
        catch (OperationCanceledException stop)
            when (stop is CallCancelledException || Interrupts.Token.IsCancellationRequested)
        {
            Messages.Note(Interrupts.Token.IsCancellationRequested ? "interrupted" : "cancelled");
            exitCode = ExitCode.Cancelled;
        }
        catch (Exception fault)
        {
            exitCode = Report(fault);
        }

        Launchers.Finish();
        return Interrupts.Exit(exitCode);
    }

    private static int Work(string folder)
    {
        var worker = new Worker(folder, Interrupts.Token);
        Messages.Relay = worker.Relay;
        worker.Serve(words => CommandLine.Run(words, new Invocation { Worker = worker }));
        return ExitCode.Success;
    }

    /// <summary>Says what went wrong, and gives the exit code.</summary>
    private static int Report(Exception fault)
    {
        // Racing jobs all meet the same fault, and the runtime wraps one in a type's or a thread's start.
        while (fault is AggregateException or TypeInitializationException or TaskSchedulerException
            && fault.InnerException is { } inner)
        {
            fault = inner;
        }

        Messages.Error(Describe(fault));

        // These pass their command's exit code on, so their own errors have the codes that timeout(1) uses.
        return CommandLine.Words is not ["run" or "retry", ..] ? ExitCode.BadInput
            : fault is not CannotStartException cannotStart ? ExitCode.OwnError
            : cannotStart.IsMissing ? ExitCode.NotFound
            : ExitCode.CannotExecute;
    }

    private static string Describe(Exception fault) => fault switch
    {
        InputException or CannotStartException or IOException or UnauthorizedAccessException => fault.Message,
        OutOfMemoryException => "Out of memory. Use fewer --jobs, a smaller input, or a larger machine.",
        _ when Environment.GetEnvironmentVariable("TAILCUT_TRACE") == "1" => fault.ToString(),
        _ => $"A fault in Tailcut itself: {fault.Message} Set TAILCUT_TRACE=1 for the details, and please report it.",
    };
}
