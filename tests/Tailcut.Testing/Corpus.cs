using Xunit;

namespace Tailcut.Testing;

/// <summary>The public benchmark files, which live outside the repository.</summary>
public static class Corpus
{
    /// <summary>The full path of a file or folder in the corpus. Skips the test when there is no corpus.</summary>
    public static string Find(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("TAILCUT_CORPUS");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "TAILCUT_CORPUS is not set");
        return Path.GetFullPath(Path.Combine(root!, relativePath));
    }
}
