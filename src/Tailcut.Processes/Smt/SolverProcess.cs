using System.Buffers;
using System.Collections.Concurrent;

namespace Tailcut.Processes.Smt;

/// <summary>A running solver that takes commands and gives replies. Disposing it ends it.</summary>
internal sealed class SolverProcess : IDisposable
{
    /// <summary>The most seconds to wait for output before looking whether there is a reason to stop.</summary>
    public const double Look = 0.02;

    private const int MostRelayed = 1024;

    private readonly BlockingCollection<ReadOnlyMemory<byte>> _outbox = [];
    private readonly ReplyReader _replies = new();
    private readonly SolverPool _pool;
    private readonly ILauncher _launcher;
    private readonly Renaming? _renaming;
    private readonly IRunningProgram _program;
    private ArrayBufferWriter<byte> _unsent = new();
    private long _line;
    private double _cpu;
    private bool _isUnreadable;

    /// <param name="pool">Gets the launcher back.</param>
    /// <param name="launcher">One that runs nothing else.</param>
    /// <param name="renaming">Is applied to all commands, and undone in all replies.</param>
    public SolverProcess(SolverPool pool, ILauncher launcher, Renaming? renaming)
    {
        (_pool, _launcher, _renaming) = (pool, launcher, renaming);
        var output = new OutputCapture(new Spool(), new Spool()) { OnBlock = Hear, IsKept = false };
        var launch = new Launch(pool.Command.Path, pool.Command.Words, output)
        {
            OnInput = pipe => new Thread(() => Feed(pipe)) { IsBackground = true }.Start(),
        };
        try
        {
            _program = launcher.Start(launch);
        }
        catch
        {
            pool.Release(launcher);
            throw;
        }
    }

    /// <summary>Takes what it writes on standard error, which is otherwise dropped.</summary>
    public Action<ReadOnlySpan<byte>>? OnError { get; set; }

    /// <summary>How it ended, once it has.</summary>
    public Exit? Exit { get; private set; }

    public bool IsDisposed { get; private set; }

    /// <summary>Whether it lives, and has not reached the last mark.</summary>
    public bool IsBusy => _replies.IsMarkDue && Exit is null;

    /// <summary>Its seconds so far, without its pauses.</summary>
    public double Cost => !_pool.CountsCpu ? _program.Seconds
        : _cpu = Math.Max(_cpu, Exit is { } exit ? exit.Cpu : _program.MeasureCpu());

    /// <summary>Adds a client's command, on the line where the client wrote it, since errors name their line.</summary>
    public void Send(in SmtCommand command)
    {
        for (; _line < command.Line; _line++)
        {
            _unsent.Write("\n"u8);
        }

        ReadOnlySpan<byte> text = command.Text.Span;
        for (long line = command.Line; line < _line; line++)
        {
            int lineBreak = text[..new SmtTokens(text).SkipSpace()].IndexOf((byte)'\n');
            text = text[(lineBreak + 1)..];
            line = lineBreak < 0 ? _line : line;
        }

        Write(command.Kind, text);
    }

    /// <summary>Adds commands that the solver is to have before the client's next one.</summary>
    public void Replay(IEnumerable<SmtCommand> commands)
    {
        foreach (SmtCommand command in commands)
        {
            Write(command.Kind, command.Text.Span);
        }
    }

    /// <summary>Sends what was added. The solver is busy until it has replied to it all.</summary>
    public void Mark()
    {
        _replies.IsMarkDue = true;
        _unsent.Write(ReplyReader.Mark);
        _line++;
        Flush();
    }

    /// <summary>Gives all output from now on as it comes.</summary>
    public void EndMarks() => _replies.EndMarks();

    /// <summary>Sends commands with no mark, once it has nearly caught up. Not for the thread that collects.</summary>
    public void Relay(List<SmtCommand> commands)
    {
        SpinWait.SpinUntil(() => _outbox.Count < MostRelayed);
        foreach (SmtCommand command in commands)
        {
            Send(_isUnreadable ? command with { Line = _line } : command);
            _isUnreadable = command.Kind == CommandKind.Unreadable;
        }

        // A solver waits for the line break after a command, which the reader gives only with the next one.
        Write(CommandKind.Unreadable, _isUnreadable || commands is [] ? [] : "\n"u8);
        Flush();
    }

    public void CloseInput() => _outbox.Add(default);

    /// <summary>Waits at most so many seconds for output, or for its end.</summary>
    public void Collect(double seconds)
    {
        if ((Exit ??= _program.Wait(seconds)) is not null)
        {
            _replies.EndMarks();
        }
    }

    /// <summary>Waits while it is busy. False if it reaches this cost first, or the wait is stopped.</summary>
    public bool Await(double cost, CancellationToken stop)
    {
        while (IsBusy && !stop.IsCancellationRequested
            && (double.IsInfinity(cost) ? Look : cost - Cost) is > 0 and var left)
        {
            Collect(Math.Min(left, Look));
        }

        return !IsBusy;
    }

    /// <summary>The replies that have come since the last call, in the client's names.</summary>
    public ReadOnlySpan<byte> TakeOutput() => InClientNames(_replies.Take());

    /// <summary>Where the system cannot pause it, it runs on.</summary>
    public bool TryPause() => _program.TryPause() is not null;

    public void Resume() => _program.Resume();

    public void Dispose()
    {
        if (!IsDisposed)
        {
            IsDisposed = true;
            _program.Dispose();
            CloseInput();
            _pool.Release(_launcher);
        }
    }

    private ReadOnlySpan<byte> InClientNames(ReadOnlySpan<byte> text) => _renaming is null ? text : Renaming.Undo(text);

    private void Write(CommandKind kind, ReadOnlySpan<byte> text)
    {
        _line += text.Count((byte)'\n');
        if (_renaming is null)
        {
            _unsent.Write(text);
        }
        else
        {
            _renaming.Apply(kind, text, _unsent);
        }

        // The solver reads the start of a large query while the rest is being written.
        if (_unsent.WrittenCount >= Spool.BlockSize)
        {
            Flush();
        }
    }

    private void Flush()
    {
        if (_unsent.WrittenCount > 0)
        {
            _outbox.Add(_unsent.WrittenMemory);
            _unsent = new();
        }
    }

    private void Hear(bool isError, ReadOnlySpan<byte> block)
    {
        if (isError)
        {
            OnError?.Invoke(InClientNames(block));
        }
        else
        {
            _replies.Add(block);
        }
    }

    // On a thread of its own, since a solver whose output nobody collects stops reading.
    private void Feed(Stream pipe)
    {
        try
        {
            using (pipe)
            {
                while (_outbox.Take() is { IsEmpty: false } bytes)
                {
                    pipe.Write(bytes.Span);
                    pipe.Flush();
                }
            }
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // The solver has ended, which its exit tells.
        }
    }
}
