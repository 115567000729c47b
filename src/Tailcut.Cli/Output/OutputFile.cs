using System.Text;
using Microsoft.Win32.SafeHandles;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>
/// A file that the user asked for, or standard output for <c>-</c>. It is tried before the work, so that a bad path
/// costs no time, but made or emptied only by the first write, so that a call which fails or is killed changes nothing.
/// It is not buffered, and its faults are <see cref="InputException"/>s.
/// </summary>
internal sealed class OutputFile : Stream
{
    private const string StandardOutput = "-";

    private readonly string _path;
    private readonly bool _isNew;
    private Stream? _stream;
    private bool _isBegun;

    public OutputFile(string path)
    {
        _path = path;
        _isNew = !IsStandardOutput && !Path.Exists(path);
        try
        {
            if (_isNew)
            {
                Open(FileOptions.DeleteOnClose).Dispose();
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

    public void WriteText(Action<TextWriter> write)
    {
        using StreamWriter text = AsText();
        write(text);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _stream ??= Open();
            if (!_isBegun && _stream is { CanSeek: true, Length: > 0 })
            {
                _stream.SetLength(0);
            }

            _isBegun = true;
            _stream.Write(buffer);
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            // Half a formula would pass for a whole one.
            if (_isNew && _isBegun)
            {
                _stream!.Dispose();
                File.Delete(_path);
                _stream = Null;
            }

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
        _stream?.Dispose();
        base.Dispose(disposing);
    }

    private FileStream Open(FileOptions options = default) =>
        new(_path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0, options);

    private InputException Fault(Exception exception) =>
        FileFault.Writing(IsStandardOutput ? "standard output" : _path, exception);
}
