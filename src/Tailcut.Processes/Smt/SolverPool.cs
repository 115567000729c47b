using System.Collections.Concurrent;

namespace Tailcut.Processes.Smt;

/// <summary>Starts a session's solvers. A launcher whose solver has ended serves the next one.</summary>
/// <param name="command">The solver.</param>
/// <param name="countsCpu">Whether cost is CPU time, and not wall time.</param>
internal sealed class SolverPool(SolverCommand command, bool countsCpu) : IDisposable
{
    private const double ProbeSeconds = 3;

    private readonly ConcurrentStack<ILauncher> _idle = [];

    public SolverCommand Command => command;

    public bool CountsCpu => countsCpu;

    public SolverProcess Start(Renaming? renaming = null) =>
        new(this, _idle.TryPop(out ILauncher? launcher) ? launcher : Launchers.Create(), renaming);

    public void Release(ILauncher launcher) => _idle.Push(launcher);

    /// <summary>Whether the solver answers a mark at once, and with nothing else.</summary>
    public bool KnowsMarks(CancellationToken stop)
    {
        if (command.IsZ3 || command.IsCvc)
        {
            return true;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(TimeSpan.FromSeconds(ProbeSeconds));
        using SolverProcess probe = Start();
        probe.Mark();
        while (probe.IsBusy && !patience.IsCancellationRequested)
        {
            probe.Collect(SolverProcess.Look);
            if (probe.TakeOutput().Length > 0)
            {
                return false;
            }
        }

        return !probe.IsBusy && probe.Exit is null;
    }

    public void Dispose()
    {
        while (_idle.TryPop(out ILauncher? launcher))
        {
            launcher.Dispose();
        }
    }
}
