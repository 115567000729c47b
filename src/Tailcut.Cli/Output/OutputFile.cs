using System.Text;
using Microsoft.Win32.SafeHandles;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>
/// A file that the user asked for, or standard output for <c>-</c>. It is tried before the work, so that a bad path
/// costs no time, but touched only by the first write. An old file is replaced only by a whole new one, when this is
/// closed. It is not buffered, and its faults are <see cref="InputException"/>s.
/// </summary>
internal sealed class OutputFile : Stream
{
    private const string StandardOutput = "-";

    private readonly string _path;
    private readonly bool _isNew;
    private Stream? _stream;
    private StagedFile? _staged;
    private bool _isBegun;

    public OutputFile(string path)
    {
        _path = path;
        _isNew = !IsStandardOutput && !Path.Exists(RawPath.Usable(path));
        try
        {
            if (_isNew)
            {
                Open().Dispose();
                PrivateFolder.Remove(path);
            }
            else
            {
                _stream = IsStandardOutput ? StandardStreams.OpenOutput() : Open();
            }
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            throw Fault(exception);
        }
    }

    public bool IsStandardOutput => _path == StandardOutput;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static OutputFile? Named(string? path) => path is null ? null : new OutputFile(path);

    /// <summary>Standard output. If its reader has gone, as <c>head</c> does, the rest is dropped.</summary>
    public static OutputFile Standard() => new(StandardOutput);

    /// <summary>Standard output for results as they come. If its reader has gone, that ends the work.</summary>
    public static OutputFile Live()
    {
        OutputFile output = Standard();

        // The console's own stream hides a broken pipe.
        if (!OperatingSystem.IsWindows()
            && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0) is { CanSeek: false } pipe)
        {
            output._stream!.Dispose();
            output._stream = pipe;
        }

        return output;
    }

    /// <summary>Prints text on <see cref="Standard"/>.</summary>
    public static void Print(Action<TextWriter> write)
    {
        using OutputFile output = Standard();
        output.WriteText(write);
    }

    /// <summary>Buffered UTF-8 with Unix line ends. Dispose it to flush it.</summary>
    public StreamWriter AsText() =>
        new(this, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true)
        {
            NewLine = "\n",
        };

    public void WriteText(Action<TextWriter> write) => WriteWhole(() =>
    {
        using StreamWriter text = AsText();
        write(text);
    });

    /// <summary>Does all the writing. If that fails in any way, the file is left as it was.</summary>
    public void WriteWhole(Action write)
    {
        try
        {
            write();
        }
        catch
        {
            Abandon();
            throw;
        }

        Commit();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _stream = _isBegun ? _stream! : Begin();
            _isBegun = true;
            _stream.Write(buffer);
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            Abandon();
            throw Fault(exception);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        Commit();
        _stream?.Dispose();
        base.Dispose(disposing);
    }

    private FileStream Open() =>
        new(RawPath.Writable(_path), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    private Stream Begin()
    {
        Stream old = _stream ??= Open();
        if (old is not { CanSeek: true, Length: > 0 })
        {
            return old;
        }

        try
        {
            // A name such as /dev/stdout stands for a file that somebody has open, so that must stay the same file.
            bool isOpenElsewhere = Outputs.IsDevice(_path) || _path.StartsWith("/proc/", StringComparison.Ordinal);
            _staged = isOpenElsewhere ? null : new StagedFile(_path);
        }
        catch (UnauthorizedAccessException)
        {
            // The file may be written, though its folder may not.
        }

        if (_staged is null)
        {
            old.SetLength(0);
            return old;
        }

        old.Dispose();
        return _staged.Stream;
    }

    private void Commit()
    {
        using StagedFile? staged = _staged;
        _staged = null;
        try
        {
            staged?.Commit();
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            throw Fault(exception);
        }
    }

    // Half a formula would pass for a whole one.
    private void Abandon()
    {
        if (_staged is not null || (_isNew && _isBegun))
        {
            _stream!.Dispose();
            _staged?.Dispose();
            (_stream, _staged) = (Null, null);
        }

        if (_isNew && _isBegun)
        {
            PrivateFolder.Remove(_path);
        }
    }

    private InputException Fault(Exception exception) =>
        FileFault.Writing(IsStandardOutput ? "standard output" : _path, exception);
}
