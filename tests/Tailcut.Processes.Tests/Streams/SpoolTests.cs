namespace Tailcut.Processes.Tests.Streams;

public sealed class SpoolTests
{
    [Fact]
    public void Bytes_come_back_from_any_offset_on_both_sides_of_the_memory_limit()
    {
        var random = new Random(1);
        byte[] bytes = new byte[3_000_001];
        random.NextBytes(bytes);
        using var spool = new Spool();
        foreach (byte[] piece in bytes.Chunk(70_001))
        {
            spool.Append(piece);
        }

        foreach (int offset in new[] { 0, (1 << 20) - 1, 1 << 20, 2_999_999, bytes.Length })
        {
            var copy = new MemoryStream();
            spool.ForEachBlock(copy.Write, offset);
            Assert.True(bytes.AsSpan(offset).SequenceEqual(copy.ToArray()));
        }
    }
}
