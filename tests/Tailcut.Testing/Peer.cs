using Xunit;

namespace Tailcut.Testing;

/// <summary>Other programs that the tests compare with or wrap.</summary>
public static class Peer
{
    /// <summary>The full path of a program on PATH. Skips the test when it is not installed.</summary>
    public static string Find(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed");
        return path!;
    }
}
