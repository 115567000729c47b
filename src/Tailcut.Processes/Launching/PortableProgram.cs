using System.ComponentModel;
using System.Diagnostics;

namespace Tailcut.Processes;

/// <summary>
/// A program that the <see cref="PortableLauncher"/> has started. Each stream has a thread to read it.
/// </summary>
internal sealed class PortableProgram : IRunningProgram
{
    // A descendant that escaped may hold the pipes for ever; all that the program wrote is in them by now.
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _over = new();
    private readonly SemaphoreSlim _news = new(0);
    private readonly Process _process;
    private readonly long _start;
    private readonly Task[] _drains;
    private readonly Task _exit;
    private volatile bool _isCut;

    public PortableProgram(Process process, Launch launch, long start)
    {
        (_process, _start) = (process, start);
        _drains =
        [
            OnOwnThread(() => Drain(process.StandardOutput.BaseStream, launch.Output, isError: false)),
            OnOwnThread(() => Drain(process.StandardError.BaseStream, launch.Output, isError: true)),
        ];
        _exit = OnOwnThread(process.WaitForExit);
        launch.Input?.StartFeeding(process.StandardInput.BaseStream, _over.Token);
        launch.OnInput?.Invoke(process.StandardInput.BaseStream);
        if (launch is { Input: null, OnInput: null })
        {
            process.StandardInput.Close();
        }
    }

    public double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    public bool IsRunning => !_exit.IsCompleted;

    public bool IsOver => !IsRunning;

    public Exit? Wait(double seconds)
    {
        _news.Wait((int)Math.Ceiling(1000 * Math.Min(seconds, 1)));
        if (IsRunning && !_isCut && !_drains.Any(drain => drain.IsFaulted))
        {
            return null;
        }

        Exit exit = IsRunning ? new(ExitCause.Cut, 0, Seconds) : new(ExitCause.Exited, _process.ExitCode, Seconds);
        bool isDrained = End();
        Task.WaitAll(_drains, DrainPatience);
        return exit with { IsOutputCutShort = !isDrained && !exit.WasCut, Pids = (_process.Id, _process.Id) };
    }

    /// <summary>Only the first process can be measured, and only while it lives.</summary>
    public double MeasureCpu() => Measure(process => process.TotalProcessorTime.TotalSeconds);

    public (long Now, long Peak) MeasureMemory() =>
        Measure(process => (process.WorkingSet64, process.PeakWorkingSet64));

    public void Cut(bool hasGrace = true)
    {
        _isCut = true;
        _news.Release();
    }

    public void Dispose()
    {
        if (!_over.IsCancellationRequested)
        {
            End();
        }

        _process.Dispose();
    }

    private T Measure<T>(Func<Process, T> read)
        where T : struct
    {
        try
        {
            _process.Refresh();
            return read(_process);
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            return default;
        }
    }

    /// <summary>False if a descendant still holds the pipes.</summary>
    private bool End()
    {
        if (!_process.HasExited)
        {
            _process.Kill(entireProcessTree: true);
        }

        _exit.Wait();
        bool isDrained = Task.WaitAny([Task.WhenAll(_drains)], DrainPatience) == 0;
        _over.Cancel();
        return isDrained;
    }

    private void Drain(Stream pipe, OutputCapture output, bool isError)
    {
        byte[] block = new byte[Spool.BlockSize];
        try
        {
            for (int length; (length = pipe.ReadAsync(block, _over.Token).AsTask().GetAwaiter().GetResult()) > 0;)
            {
                output.Take(isError, block.AsSpan(0, length), Seconds);
                _news.Release();
            }
        }
        catch (OperationCanceledException)
        {
            // The program is over, and a descendant that escaped holds the pipe.
        }
        finally
        {
            pipe.Dispose();
        }
    }

    private Task OnOwnThread(Action work)
    {
        Task task = Task.Factory.StartNew(
            work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        task.ContinueWith(
            _ => _news.Release(), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return task;
    }
}
