using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using Tailcut.Processes.Shuffling;

namespace Tailcut.Processes.Smt;

/// <summary>
/// A client's commands, in the batches in which they arrive. They are read on a thread that nobody waits for, a little
/// ahead of the solver. Text that cannot be split into commands comes as it is.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Its thread may use the queue for as long as the process lives.")]
internal sealed class ClientInput
{
    private const int BatchesAhead = 64, BufferSize = 1 << 18, LeastRoom = 1 << 12;

    private readonly BlockingCollection<List<SmtCommand>> _batches = new(BatchesAhead);
    private readonly CommandReader _reader = new();
    private ExceptionDispatchInfo? _fault;

    public ClientInput(Stream source) => new Thread(() => ReadAll(source)) { IsBackground = true }.Start();

    public bool HasEnded => _batches.IsCompleted;

    /// <summary>Null if none comes in time, or the input has ended.</summary>
    public List<SmtCommand>? Take(TimeSpan patience)
    {
        if (!_batches.TryTake(out List<SmtCommand>? batch, patience))
        {
            _fault?.Throw();
        }

        return batch;
    }

    private void ReadAll(Stream source)
    {
        try
        {
            ReadCommands(source);
        }
        catch (UnauthorizedAccessException)
        {
            // Not open for reading, as nohup leaves it: that is no input.
        }
        catch (Exception exception)
        {
            _fault = ExceptionDispatchInfo.Capture(exception);
        }

        _batches.CompleteAdding();
    }

    // The commands refer to the buffer, so it is never written twice.
    private void ReadCommands(Stream source)
    {
        byte[] buffer = new byte[BufferSize];
        (int start, int end, bool isReadable) = (0, 0, true);
        for (int length; (length = source.Read(buffer.AsSpan(end))) > 0;)
        {
            List<SmtCommand> batch = [];
            end += length;
            start += isReadable ? _reader.Read(buffer.AsMemory(start..end), batch) : 0;
            isReadable &= _reader.Fault is null && end - start < ShuffledFile.MostBytes / 2;
            if (!isReadable)
            {
                batch.Add(Unreadable(buffer.AsMemory(start..end)));
                start = end;
            }

            if (batch.Count > 0)
            {
                _batches.Add(batch);
            }

            if (buffer.Length - end < LeastRoom)
            {
                byte[] next = new byte[Math.Max(BufferSize, 2 * (end - start))];
                buffer.AsSpan(start..end).CopyTo(next);
                (buffer, start, end) = (next, 0, end - start);
            }
        }

        if (start < end && _reader.FaultAtEnd is not null)
        {
            _batches.Add([Unreadable(buffer.AsMemory(start..end))]);
        }
    }

    private SmtCommand Unreadable(ReadOnlyMemory<byte> text) => new(text, CommandKind.Unreadable, _reader.Line);
}
