using System.ComponentModel;
using System.Diagnostics;

namespace Tailcut.Processes;

/// <summary>
/// Runs programs with what .NET offers everywhere. It kills without a grace time, finds descendants only through
/// their living parents, and can do nothing if Tailcut itself is killed.
/// </summary>
internal sealed class PortableLauncher : ILauncher
{
    public IRunningProgram Start(Launch launch)
    {
        var start = new ProcessStartInfo(Path.GetFullPath(launch.Path), launch.Arguments[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string[] variable in launch.Variables.Select(variable => variable.Split('=', 2)))
        {
            start.Environment[variable[0]] = variable[1];
        }

        try
        {
            long began = Stopwatch.GetTimestamp();
            return new PortableProgram(Process.Start(start)!, launch, began);
        }
        catch (Win32Exception exception)
        {
            throw CannotStartException.FromErrorNumber(launch.Path, exception.NativeErrorCode);
        }
    }

    public void Dispose()
    {
    }
}
