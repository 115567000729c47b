using System.Buffers;

namespace Tailcut.Processes;

/// <summary>
/// Bytes kept for later, however many: in memory while they are few, then in a file that has no name.
/// </summary>
internal sealed class Spool : IDisposable
{
    public const int BlockSize = 1 << 16;

    private const int MemoryLimit = 1 << 20;

    private readonly Lock _gate = new();
    private readonly ArrayBufferWriter<byte> _memory = new();
    private FileStream? _file;
    private long _length;
    private bool _isDisposed;

    public long Length => Volatile.Read(ref _length);

    public void Append(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            int fitting = Math.Min(bytes.Length, MemoryLimit - _memory.WrittenCount);
            _memory.Write(bytes[..fitting]);
            if (fitting < bytes.Length)
            {
                Overflow(bytes[fitting..], Math.Max(0, _length - MemoryLimit));
            }

            Volatile.Write(ref _length, _length + bytes.Length);
        }
    }

    /// <summary>Reads some of the bytes from an offset; none at the end.</summary>
    public int Read(long offset, Span<byte> buffer)
    {
        lock (_gate)
        {
            if (offset >= _length || _isDisposed)
            {
                return 0;
            }

            if (offset >= MemoryLimit)
            {
                return RandomAccess.Read(_file!.SafeFileHandle, buffer, offset - MemoryLimit);
            }

            int length = Math.Min(buffer.Length, _memory.WrittenCount - (int)offset);
            _memory.WrittenSpan.Slice((int)offset, length).CopyTo(buffer);
            return length;
        }
    }

    /// <summary>Hands over the bytes between two offsets, a block at a time.</summary>
    public void ForEachBlock(Action<ReadOnlySpan<byte>> take, long offset = 0, long end = long.MaxValue)
    {
        byte[] block = new byte[Math.Clamp(Math.Min(Length, end) - offset, 0, BlockSize)];
        for (int length; (length = Read(offset, block.AsSpan(0, (int)Math.Min(block.Length, end - offset)))) > 0;)
        {
            take(block.AsSpan(0, length));
            offset += length;
        }
    }

    /// <summary>The last bytes, at most so many.</summary>
    public byte[] Tail(int most)
    {
        using var tail = new MemoryStream();
        ForEachBlock(tail.Write, Math.Max(0, Length - most));
        return tail.ToArray();
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _file?.Dispose();
        }
    }

    private static FileStream CreateFile()
    {
        string path = Path.GetTempFileName();
        if (OperatingSystem.IsWindows())
        {
            return new FileStream(
                path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }

        // Unlinked at once, so that not even SIGKILL leaves it behind.
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0);
        File.Delete(path);
        return file;
    }

    private void Overflow(ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            RandomAccess.Write((_file ??= CreateFile()).SafeFileHandle, bytes, offset);
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            string cause = exception is ArgumentOutOfRangeException ? "no file may be so large" : exception.Message;
            throw new InputException(Path.GetTempPath(),
                $"An attempt's input or output cannot be kept here ({cause}). Set TMPDIR to a folder with room.");
        }
    }
}
