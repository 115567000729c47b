namespace Tailcut.Testing;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Find(string relativePath) => Path.Combine(Root, relativePath);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Tailcut.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests are outside the checkout.");
        }

        return folder.FullName;
    }
}
