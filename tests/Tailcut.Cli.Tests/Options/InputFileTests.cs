namespace Tailcut.Cli.Tests.Options;

public sealed class InputFileTests : IDisposable
{
    private static readonly string Text = string.Concat(
        Enumerable.Range(0, 30_000).Select(i => $"{i * 7919 % 10_007} 0\n"));

    private readonly Sandbox _sandbox = new();

    public static TheoryData<string> Packers => ["gzip", "xz", "bzip2"];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Packers))]
    public void Joined_parts_are_all_read_whatever_the_file_is_called(string packer)
    {
        byte[] packed = Pack(packer);

        Assert.Equal(Text, Read(packed));
        Assert.Equal(Text + Text, Read([.. packed, .. packed]));
    }

    [Theory]
    [MemberData(nameof(Packers))]
    public void A_truncated_or_damaged_file_is_an_error(string packer)
    {
        byte[] packed = Pack(packer);
        byte[] flipped = [.. packed];
        flipped[packed.Length / 2] ^= 0x10;

        foreach (byte[] bad in new[] { packed[..20], packed[..(packed.Length / 2)], packed[..^40], flipped })
        {
            Assert.Contains("truncated or damaged", Assert.Throws<InputException>(() => Read(bad)).Message);
        }
    }

    [Fact]
    public void An_lzma_file_is_read_and_its_truncation_is_noticed()
    {
        byte[] packed = Pack("xz", "--format=lzma");
        Assert.Equal(Text, Read(packed));
        Assert.Contains("truncated", Assert.Throws<InputException>(() => Read(packed[..^400])).Message);
    }

    [Fact]
    public void An_xz_filter_that_cannot_be_undone_is_named() => Assert.Contains(
        "--delta", Assert.Throws<InputException>(() => Read(Pack("xz", "--delta=dist=2", "--lzma2"))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("p")]
    [InlineData("BZh is how this text starts")]
    public void Plain_text_passes_unchanged(string text) =>
        Assert.Equal(text, Read(System.Text.Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        Assert.Contains(
            "no such file", Assert.Throws<InputException>(() => InputFile.Open(_sandbox.PathOf("absent"))).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => InputFile.Open(_sandbox.Folder)).Message);
    }

    private byte[] Pack(string packer, params string[] options) =>
        _sandbox.Run(Peer.Find(packer), ["-c", .. options, _sandbox.Write("plain", Text)]).Expect(0).OutputBytes;

    private string Read(byte[] bytes)
    {
        using var reader = new StreamReader(InputFile.Open(_sandbox.Write("input", bytes)));
        return reader.ReadToEnd();
    }
}
