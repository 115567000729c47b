using System.Text;

namespace Tailcut.Tests.Input;

public sealed class TextInputTests
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    [InlineData("utf-32le")]
    [InlineData("utf-32be")]
    public void Every_encoding_becomes_plain_UTF8(string name)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        foreach (string text in new[] { "", "1", "cost in µs\r\n12\r\n" })
        {
            Assert.Equal(Encoding.UTF8.GetBytes(text), Read([.. encoding.Preamble, .. encoding.GetBytes(text)]));
            Assert.Equal(Encoding.UTF8.GetBytes(text), Read(encoding.GetBytes(text)));
        }
    }

    private static byte[] Read(byte[] bytes)
    {
        var result = new MemoryStream();
        TextInput.AsUtf8(new MemoryStream(bytes)).CopyTo(result);
        return result.ToArray();
    }
}
