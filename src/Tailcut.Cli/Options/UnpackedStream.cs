using System.Buffers.Binary;
using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.LZMA;
using SharpCompress.Compressors.Xz;

namespace Tailcut.Cli;

/// <summary>The content of a gz, xz, lzma or bz2 file, all of its parts if several were joined.</summary>
internal sealed class UnpackedStream(PeekableStream packed, string name, string format, Func<Stream> openPart)
    : ForwardStream
{
    private const int LzmaHeaderBytes = 13;

    // The low bits of this byte of an xz file count the filters that its first block has besides LZMA2.
    private readonly bool _hasFilters = format == "xz" && packed.Peek(14) is { Length: 14 } head && (head[13] & 3) > 0;
    private Stream? _part;

    // Without this, a truncated .gz reads as a shorter file.
    static UnpackedStream() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>Null if the file is not compressed.</summary>
    public static UnpackedStream? Of(PeekableStream file, string name) => file.Peek(6) switch
    {
        [0x1F, 0x8B, ..] =>
            new(file, name, "gzip", () => new GZipStream(file, CompressionMode.Decompress, leaveOpen: true)),
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0] => new(file, name, "xz", () => new XZStream(file)),
        [0x5D, 0, 0, ..] => new(file, name, "lzma", () => OpenLzma(file)),
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => new(file, name, "bzip2", () =>
            BZip2Stream.Create(
                file, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true)),
        [0x28, 0xB5, 0x2F, 0xFD, ..] =>
            throw new InputException(name, "This is a zstd file. Unpack it first, or pipe it in with zstdcat."),
        _ => null,
    };

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int length = (_part ??= openPart()).Read(buffer);

            // The xz reader stops silently after one part; the other two go on by themselves.
            while (length == 0 && !buffer.IsEmpty && _part is XZStream && HasAnotherPart())
            {
                length = (_part = openPart()).Read(buffer);
            }

            return length;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // Damage shows as whatever exception the decoder happens to run into.
            throw new InputException(name, _hasFilters
                ? "This xz file uses a filter, such as --delta, that cannot be read. Pipe it in with xzcat."
                : $"This {format} file is truncated or damaged. Download or compress it again.");
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _part?.Dispose();
            packed.Dispose();
        }

        base.Dispose(disposing);
    }

    // The header is five bytes of settings and then the size of the content, which is −1 if a mark ends it.
    private static LzmaStream OpenLzma(Stream file)
    {
        byte[] header = new byte[LzmaHeaderBytes];
        file.ReadExactly(header);
        return LzmaStream.Create(header[..5], file, -1, BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(5)));
    }

    private bool HasAnotherPart()
    {
        while (packed.Peek(1) is [0])
        {
            packed.Skip(1);
        }

        return !packed.Peek(1).IsEmpty;
    }
}
