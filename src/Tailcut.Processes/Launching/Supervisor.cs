using System.Diagnostics;

namespace Tailcut.Processes;

/// <summary>What a program is held to, besides its cutoff.</summary>
internal sealed record Limits
{
    /// <summary>Seconds of silence on both streams after which it is cut.</summary>
    public double Stall { get; init; } = double.PositiveInfinity;

    /// <summary>The most bytes that its processes may hold together.</summary>
    public long? Memory { get; init; }

    /// <summary>Whether its cost is the CPU time of its processes, and not wall time.</summary>
    public bool CountsCpu { get; init; }

    /// <summary>Whether its memory is wanted though it has no limit.</summary>
    public bool MeasuresMemory { get; init; }
}

/// <summary>Holds a running program to its limits, on any platform. Disposing it ends the program.</summary>
internal sealed class Supervisor(IRunningProgram program, OutputCapture output, Limits limits) : IDisposable
{
    private const double ShortestLook = 0.002, CappedMemoryLook = 0.01, LongestMemoryLook = 1, IdleLook = 0.5;

    // Measuring may take one part in so many of the time.
    private const double MeasuringShare = 25;

    private ExitCause? _cut;
    private double? _costAtCut;
    private double _cpu;
    private long _peak;
    private double _nextCpuLook;
    private double _nextMemoryLook = limits.Memory is not null || limits.MeasuresMemory ? 0 : double.PositiveInfinity;
    private (double At, double Cpu) _lastIdleLook;

    public IRunningProgram Program => program;

    /// <summary>Called now and then while the program uses no CPU time.</summary>
    public Action? OnIdle { get; init; }

    /// <summary>Called just before a limit cuts it, and so before whatever it prints on being told to end.</summary>
    public Action? OnCut { get; init; }

    /// <summary>Its cost so far.</summary>
    public double Cost => limits.CountsCpu ? _cpu = Math.Max(_cpu, program.MeasureCpu()) : program.Seconds;

    public RunUsage UsageSoFar => new(program.MeasureCpu(), _peak);

    /// <summary>Lets the program run until it has ended with all that it started, or is cut.</summary>
    /// <param name="cutoff">The cost at which it is cut.</param>
    /// <param name="stop">Cuts it.</param>
    /// <param name="maySpare">Whether to return null at the cutoff instead, with the program still running.</param>
    public Exit? Run(double cutoff, CancellationToken stop, bool maySpare = false)
    {
        using CancellationTokenRegistration onStop = stop.Register(() => program.Cut());
        _nextCpuLook = 0;
        while (true)
        {
            double wait = double.PositiveInfinity;
            if (_cut is null && program.IsRunning && !stop.IsCancellationRequested)
            {
                double now = program.Seconds, untilStall = output.LastHeard + limits.Stall - now;
                double untilCutoff = Until(Math.Min(cutoff, output.Watch?.Cutoff ?? cutoff), now);
                double untilStuck = (output.Scores?.StuckAt ?? double.PositiveInfinity) - now;
                _cut = output.Scores is { IsAtTarget: true } ? ExitCause.Cut
                    : untilStall <= Math.Min(0, untilCutoff) ? ExitCause.Stalled
                    : untilStuck <= 0 ? ExitCause.Stuck
                    : now >= _nextMemoryLook && MeasureMemory() > limits.Memory ? ExitCause.OutOfMemory
                    : untilCutoff <= 0 && !maySpare ? ExitCause.Cut
                    : null;
                if (_cut is not null)
                {
                    _costAtCut = Cost;
                    OnCut?.Invoke();
                    program.Cut(hasGrace: _cut != ExitCause.OutOfMemory);
                    continue;
                }

                if (untilCutoff <= 0)
                {
                    return null;
                }

                double untilLook = Math.Min(_nextMemoryLook - now, UntilIdleLook(now));
                wait = Math.Min(Math.Min(untilStall, untilStuck), Math.Min(untilCutoff, untilLook));
            }

            if (program.Wait(wait) is { } exit)
            {
                return Complete(exit);
            }
        }
    }

    /// <summary>Ends the program now, and gives its exit.</summary>
    public Exit End() => Run(0, new CancellationToken(canceled: true))!.Value;

    /// <summary>The bytes that its processes hold now.</summary>
    public long MeasureMemory()
    {
        long start = Stopwatch.GetTimestamp();
        (long now, long peak) = program.MeasureMemory();
        _peak = Math.Max(_peak, peak);
        double period = limits.Memory is null
            ? Math.Clamp(program.Seconds / 8, CappedMemoryLook, LongestMemoryLook)
            : CappedMemoryLook;
        period = Math.Max(period, MeasuringShare * Stopwatch.GetElapsedTime(start).TotalSeconds);
        _nextMemoryLook = double.IsFinite(_nextMemoryLook) ? program.Seconds + period : _nextMemoryLook;
        return now;
    }

    public void Dispose() => program.Dispose();

    /// <summary>The seconds until the cutoff can have been reached.</summary>
    private double Until(double cutoff, double now)
    {
        if (!limits.CountsCpu || double.IsInfinity(cutoff))
        {
            return cutoff - now;
        }

        // CPU time grows at most as fast as there are cores. A program that mostly waits is looked at less often.
        if (now >= _nextCpuLook || _cpu >= cutoff)
        {
            double before = _cpu, left = cutoff - Cost;
            double least = _cpu > before ? ShortestLook : Math.Clamp(now / 100, ShortestLook, 0.1);
            _nextCpuLook = left <= 0 ? now : now + Math.Max(least, left / Environment.ProcessorCount);
        }

        return _nextCpuLook - now;
    }

    private double UntilIdleLook(double now)
    {
        if (OnIdle is not null && now >= _lastIdleLook.At + IdleLook)
        {
            double cpu = program.MeasureCpu();
            if (cpu - _lastIdleLook.Cpu < IdleLook / 50)
            {
                OnIdle();
            }

            _lastIdleLook = (now, cpu);
        }

        return OnIdle is null ? double.PositiveInfinity : _lastIdleLook.At + IdleLook - now;
    }

    private Exit Complete(Exit exit)
    {
        (double cpu, long peak) = (Math.Max(_cpu, exit.Cpu), Math.Max(_peak, exit.Memory));

        // What it used in its grace time is no cost, just as with wall time.
        return exit with
        {
            Cause = exit.WasCut ? _cut ?? ExitCause.Cut : exit.Cause,
            Cost = !limits.CountsCpu ? exit.Seconds : exit.WasCut ? _costAtCut ?? cpu : cpu,
            Cpu = cpu,
            Memory = peak,
        };
    }
}
