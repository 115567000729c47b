using System.Buffers.Binary;

namespace Tailcut.Cluster;

/// <summary>
/// The attempts that a submitter has recorded, so that the next to attach records none of them again.
/// </summary>
internal sealed class RecordedAttempts : IDisposable
{
    private readonly NumberSet _earlier = new();
    private readonly FileStream _file;

    public RecordedAttempts(CallFolder folder)
    {
        _file = new FileStream(
            folder.PathOf("recorded"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        _file.SetLength(_file.Length - (_file.Length % sizeof(long)));
        byte[] block = new byte[1 << 16];
        for (int length; (length = _file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;)
        {
            for (int at = 0; at < length; at += sizeof(long))
            {
                _earlier.Add(BinaryPrimitives.ReadInt64LittleEndian(block.AsSpan(at)));
            }
        }
    }

    /// <summary>Asked just before a run is recorded. False if an earlier submitter has recorded it.</summary>
    public bool TryAdd(long attempt)
    {
        if (_earlier.Contains(attempt))
        {
            return false;
        }

        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, attempt);
        _file.Write(bytes);
        return true;
    }

    public void Dispose() => _file.Dispose();
}
