using Tailcut.Cli.Files;

namespace Tailcut.Cli.SatEngines;

/// <summary>
/// An <see cref="OutputFile"/> that is written bit by bit. It keeps its old content until the first write.
/// </summary>
internal sealed class ProofStream(string path) : Stream
{
    private readonly OutputFile _file = new(path);
    private Stream? _emptied;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (_emptied is null)
        {
            _file.Write(stream => _emptied = stream);
        }

        try
        {
            _emptied!.Write(buffer);
        }
        catch (IOException exception)
        {
            throw FileFault.Writing(path, exception);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _emptied?.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        base.Dispose(disposing);
    }
}
