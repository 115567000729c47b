namespace Tailcut;

/// <summary>Looks ahead in a stream that cannot seek, such as a pipe.</summary>
internal sealed class PeekableStream(Stream source, bool leaveOpen, int bufferSize = 8) : ForwardStream
{
    private readonly byte[] _buffer = new byte[bufferSize];
    private int _start;
    private int _end;
    private long _position;

    public override long Position => _position;

    /// <summary>The next bytes, which stay unread; fewer at the end of the stream.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _end += source.ReadAtLeast(_buffer.AsSpan(_end), count - _end, throwOnEndOfStream: false);
        }

        return _buffer.AsSpan(_start, Math.Min(count, _end - _start));
    }

    /// <summary>Passes over bytes that were peeked at.</summary>
    public void Skip(int count)
    {
        _start += count;
        _position += count;
    }

    public override int Read(Span<byte> buffer)
    {
        if (_start == _end && buffer.Length >= _buffer.Length)
        {
            int length = source.Read(buffer);
            _position += length;
            return length;
        }

        ReadOnlySpan<byte> ready = Peek(Math.Min(buffer.Length, Math.Max(1, _end - _start)));
        ready.CopyTo(buffer);
        Skip(ready.Length);
        return ready.Length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && !leaveOpen)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }
}
