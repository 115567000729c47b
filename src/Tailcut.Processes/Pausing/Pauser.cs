using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>Whether an attempt may be paused while others run.</summary>
internal enum PauseMode
{
    Never,

    /// <summary>If its command uses <c>{dir}</c>, or it is shown to share nothing with the next attempt.</summary>
    Auto,
    Always,
}

/// <summary>Pauses and resumes a call's attempts, where that is safe and there is memory for it.</summary>
/// <param name="mode">Not <see cref="PauseMode.Never"/>, if it is asked to pause.</param>
/// <param name="memoryCap">The most bytes for one attempt, which is also the most for all paused ones together.</param>
internal sealed class Pauser(PauseMode mode, long? memoryCap)
{
    // Of the machine's memory, or its container's. A fresh attempt needs as much again, and others need some too.
    private const double MemoryShare = 1.0 / 3;

    private readonly Lock _gate = new();
    private readonly Dictionary<LiveAttempt, Pause> _paused = [];
    private readonly Dictionary<CommandAttempt, NamedPaths> _named = [];
    private string? _conflict;

    /// <summary>False with an obstacle leaves it running. False with none means that it has just ended.</summary>
    public bool TryPause(LiveAttempt live, out string? obstacle)
    {
        IRunningProgram program = live.Supervisor.Program;
        obstacle = _conflict;
        if (obstacle is not null)
        {
            return false;
        }

        if (program.TryPause() is not { } paused)
        {
            obstacle = program.IsOver ? null : "it has a process that may not be stopped";
            return false;
        }

        SharingInspector? inspector = InspectorOf(live.Attempt, paused);
        long bytes = live.Supervisor.MeasureMemory();
        string? shared = inspector?.Find();
        lock (_gate)
        {
            double room = Math.Min(
                memoryCap ?? long.MaxValue, MemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
            long total = bytes + _paused.Values.Sum(pause => pause.Bytes);
            obstacle = shared is not null ? $"it {shared}"
                : total > room ? $"paused attempts would hold {total >> 20} MB of memory"
                : null;
            if (obstacle is null)
            {
                _paused[live] = new Pause(bytes, FileStatus.Now, inspector);
                return true;
            }
        }

        program.Resume();
        return false;
    }

    /// <summary>
    /// False if another attempt has written a file that the command names, which this one could ruin.
    /// </summary>
    public bool TryResume(LiveAttempt live)
    {
        Pause? pause;
        lock (_gate)
        {
            if (!_paused.Remove(live, out pause))
            {
                return true;
            }
        }

        if (pause.Inspector?.FileChangedSince(pause.Since) is { } path)
        {
            _conflict = $"another attempt has written {path}";
            return false;
        }

        live.Supervisor.Program.Resume();
        return true;
    }

    public void Forget(LiveAttempt live)
    {
        lock (_gate)
        {
            _paused.Remove(live);
            _named.Remove(live.Attempt);
        }
    }

    /// <summary>Null if the attempt counts as safe without a look.</summary>
    private SharingInspector? InspectorOf(CommandAttempt attempt, PausedProgram paused)
    {
        if (mode == PauseMode.Always || attempt.Command.Uses("{dir}") || attempt.Command.Mentions("TAILCUT_DIR"))
        {
            return null;
        }

        lock (_gate)
        {
            NamedPaths named = _named.GetValueOrDefault(attempt)
                ?? (_named[attempt] = new NamedPaths(attempt.Command.Fill(attempt.Values)));
            return new SharingInspector(paused, named, attempt.Values.Folder);
        }
    }

    private sealed record Pause(long Bytes, double Since, SharingInspector? Inspector);
}
