namespace Tailcut.Processes;

/// <summary>Holds a running program to its limits, on any platform.</summary>
internal static class Supervisor
{
    /// <summary>Returns when the program and everything it started have ended.</summary>
    /// <param name="launcher">Starts it.</param>
    /// <param name="launch">The program.</param>
    /// <param name="cutoff">Seconds until it is cut.</param>
    /// <param name="stall">Seconds of silence on both streams after which it is cut.</param>
    /// <param name="stop">Cuts it.</param>
    public static Exit Run(ILauncher launcher, Launch launch, double cutoff, double stall, CancellationToken stop)
    {
        using IRunningProgram program = launcher.Start(launch);
        using CancellationTokenRegistration onStop = stop.Register(program.Cut);
        ExitCause? cut = null;
        while (true)
        {
            double wait = double.PositiveInfinity;
            if (cut is null && program.IsRunning)
            {
                double stallsAt = launch.Output.LastHeard + stall;
                double cutsAt = Math.Min(cutoff, launch.Output.Watch?.Cutoff ?? cutoff);
                wait = Math.Min(stallsAt, cutsAt) - program.Seconds;
                if (wait <= 0)
                {
                    cut = stallsAt < cutsAt ? ExitCause.Stalled : ExitCause.Cut;
                    program.Cut();
                    continue;
                }
            }

            if (program.Wait(wait) is { } exit)
            {
                return exit.WasCut ? exit with { Cause = cut ?? ExitCause.Cut } : exit;
            }
        }
    }
}
