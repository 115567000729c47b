using System.Diagnostics;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>A program that a <see cref="Keeper"/> runs: its pipes, and what the keeper reports of it.</summary>
internal sealed class KeptProgram : IRunningProgram
{
    private readonly CancellationTokenSource _over = new();
    private readonly KeeperChannel _channel;
    private readonly Launch _launch;
    private readonly byte[] _block;
    private readonly Descriptor _output;
    private readonly Descriptor _error;
    private readonly string? _input;
    private readonly double _since = FileStatus.Now;
    private Report? _last;

    /// <param name="channel">To a keeper that has no other program.</param>
    /// <param name="launch">The program.</param>
    /// <param name="block">A buffer to read its output with.</param>
    public KeptProgram(KeeperChannel channel, Launch launch, byte[] block)
    {
        (_channel, _launch, _block) = (channel, launch, block);
        bool isTerminal = launch.WantsTerminal;
        if (isTerminal)
        {
            launch.Output.NoteTerminal();
        }

        (_output, Descriptor theirOutput) = isTerminal ? PseudoTerminal.Open() : Descriptor.Pipe();
        (_error, Descriptor theirError) = Descriptor.Pipe();
        using (theirOutput)
        using (theirError)
        using (Descriptor input = launch.OnInput is { } feed ? OpenPipe(feed) : OpenInput(launch.Input, _over.Token))
        {
            byte[] strings = RawText.Join([launch.Path, .. launch.Arguments, .. launch.Variables]);
            var order = new Order(OrderKind.Start, launch.Grace, launch.Arguments.Length, strings.Length)
            {
                IsPolite = launch.IsStoppedPolitely,
            };
            RequireKeeper(channel.TrySendStart(
                order, strings, input, theirOutput, launch.SharesOneStream ? theirOutput : theirError));
            _input = launch.Input is null ? null : input.Name;
        }
    }

    public double Seconds =>
        IsRunning ? Stopwatch.GetElapsedTime(_last!.Value.Start).TotalSeconds : _last?.Exit.Seconds ?? 0;

    public bool IsRunning => _last?.Kind == ReportKind.Running;

    public bool IsOver => IsGone || _last?.Kind == ReportKind.Exited;

    private TreeUsage? Usage => _last is { Keeper: > 0 } last ? new TreeUsage(last.Keeper, last.CpuBefore) : null;

    private bool IsGone => _last?.Kind is ReportKind.Gone or ReportKind.NotStarted;

    /// <summary>Once the keeper says that all is gone, the pipes are emptied. Their closing is not awaited.</summary>
    public Exit? Wait(double seconds)
    {
        Span<PollEntry> events = [new(_output.Number), new(_error.Number), new(IsGone ? -1 : _channel.Number)];
        Descriptor.Poll(events, IsGone ? 0 : seconds);
        bool wasGone = IsGone;
        if (events[2].Happened != 0)
        {
            RequireKeeper(TryReceive());
        }

        if ((Take(events[0], _output) | Take(events[1], _error)) || !wasGone)
        {
            return null;
        }

        _launch.Output.Take(isError: false, [], Seconds);
        return _last!.Value.Kind == ReportKind.Gone ? _last.Value.Exit : throw StartFault(_last.Value.Error);
    }

    public void Cut(bool hasGrace = true) => _channel.Send(hasGrace ? OrderKind.Cut : OrderKind.Kill);

    public double MeasureCpu() => Usage?.Cpu() ?? 0;

    public (long Now, long Peak) MeasureMemory() => Usage?.Memory() ?? default;

    public bool IsReadingInput() => _input is not null && Usage?.IsReading(_input) == true;

    public PausedProgram? TryPause()
    {
        _channel.Send(OrderKind.Pause);
        while (!IsOver && _last?.Kind != ReportKind.Paused)
        {
            RequireKeeper(TryReceive());
        }

        if (_last is not { Kind: ReportKind.Paused, Error: 0 } paused)
        {
            Resume();
            return null;
        }

        // Nothing writes now, so the pipes can be emptied.
        for (long bytes = -1; bytes < _launch.Output.Bytes && !IsOver;)
        {
            bytes = _launch.Output.Bytes;
            Wait(0);
        }

        int[] processes = [.. ProcFs.DescendantsOf(paused.Keeper)];
        return IsOver ? null : new PausedProgram(processes, _since, _launch.Output.Bytes, paused.HasReapedOrphan);
    }

    public void Resume()
    {
        if (_last is { Kind: ReportKind.Paused } paused)
        {
            _last = paused with { Kind = ReportKind.Held };
            _channel.Send(OrderKind.Resume);
        }
    }

    /// <summary>After a fault too, the tree must be gone before its folder is removed.</summary>
    public void Dispose()
    {
        if (!IsGone)
        {
            Cut();
        }

        while (!IsGone && TryReceive())
        {
        }

        _over.Cancel();
        _over.Dispose();
        _output.Dispose();
        _error.Dispose();
    }

    private static void RequireKeeper(bool isThere)
    {
        if (!isThere)
        {
            throw new IOException(
                $"The {Keeper.Name} process was killed from outside, so its attempt may still be running.");
        }
    }

    private static Descriptor OpenInput(SharedInput? input, CancellationToken over)
    {
        if (input is null)
        {
            return Descriptor.Open("/dev/null", O_RDONLY);
        }

        // A file is opened again, so that it is not copied and each attempt has a position of its own.
        if (input.IsStandardInput && lseek(0, 0, SEEK_CUR) is >= 0 and var position
            && open("/proc/self/fd/0", O_RDONLY | O_CLOEXEC) is >= 0 and var file)
        {
            lseek(file, position, SEEK_SET);
            return new Descriptor(file);
        }

        return OpenPipe(pipe => input.StartFeeding(pipe, over));
    }

    private static Descriptor OpenPipe(Action<Stream> feed)
    {
        (Descriptor reading, Descriptor writing) = Descriptor.Pipe();
        feed(writing.IntoWritingStream());
        return reading;
    }

    // A failure to fork says nothing about the program, and timeout(1) too counts it as its own.
    private Exception StartFault(int error) => error is EAGAIN or ENOMEM
        ? Refusal("a new process", error)
        : CannotStartException.FromErrorNumber(_launch.Path, error);

    private bool TryReceive()
    {
        if (!_channel.TryReceiveReport(out Report report))
        {
            return false;
        }

        _last = report;
        return true;
    }

    private bool Take(in PollEntry entry, Descriptor pipe)
    {
        if (entry.Happened == 0)
        {
            return false;
        }

        ReadOnlySpan<byte> block = _block.AsSpan(0, pipe.Read(_block));
        if (block.IsEmpty)
        {
            pipe.Dispose();
        }

        _launch.Output.Take(isError: pipe == _error, block, Seconds);
        return !block.IsEmpty;
    }
}
