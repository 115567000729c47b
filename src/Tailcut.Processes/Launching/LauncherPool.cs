using System.Collections.Concurrent;

namespace Tailcut.Processes;

/// <summary>Hands launchers on from call to call, since starting one takes longer than a quick command.</summary>
internal sealed class LauncherPool : IDisposable
{
    private readonly ConcurrentStack<ILauncher> _idle = [];

    /// <summary>Disposing it gives it back, so no program of it may be left by then.</summary>
    public ILauncher Borrow() => new Loan(_idle.TryPop(out ILauncher? idle) ? idle : Launchers.Create(), _idle);

    public void Dispose()
    {
        while (_idle.TryPop(out ILauncher? idle))
        {
            idle.Dispose();
        }
    }

    private sealed class Loan(ILauncher launcher, ConcurrentStack<ILauncher> idle) : ILauncher
    {
        public IRunningProgram Start(Launch launch) => launcher.Start(launch);

        public void Dispose() => idle.Push(launcher);
    }
}
