using System.Diagnostics;
using System.Text;

namespace Tailcut.Testing;

/// <summary>A test's own folder, in which programs run with a home, data and temporary folder of their own.</summary>
public sealed class Sandbox : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("tailcut-test-");

    public Sandbox()
    {
        Folder = _root.CreateSubdirectory("work").FullName;
        Variables["TMPDIR"] = TemporaryFolder = _root.CreateSubdirectory("tmp").FullName;
        Variables["XDG_DATA_HOME"] = DataFolder = _root.CreateSubdirectory("data").FullName;
    }

    /// <summary>The built command line, which the test project must reference.</summary>
    public static string TailcutPath { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "Tailcut.Cli.exe" : "Tailcut.Cli");

    /// <summary>The working folder of the programs.</summary>
    public string Folder { get; }

    public string TemporaryFolder { get; }

    public string DataFolder { get; }

    /// <summary>Environment variables for the programs; null removes one.</summary>
    public Dictionary<string, string?> Variables { get; } = [];

    /// <summary>How long a program may run before the test fails.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromMinutes(2);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    /// <summary>The whole rows of a plain CSV file, by the names of its columns. A missing file has none.</summary>
    public Dictionary<string, string>[] ReadTable(string name)
    {
        string[][] rows =
            File.Exists(PathOf(name)) ? [.. Read(name).Split('\n')[..^1].Select(row => row.Split(','))] : [];
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        string path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    /// <summary>Lets scripts call the built command line by its installed name.</summary>
    public void PutTailcutOnPath()
    {
        string folder = _root.CreateSubdirectory("bin").FullName;
        File.CreateSymbolicLink(Path.Combine(folder, "tailcut"), TailcutPath);
        Variables["PATH"] = folder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
    }

    public Finished Tailcut(params string[] arguments) => Run(TailcutPath, arguments);

    public Running StartTailcut(params string[] arguments) => Start(TailcutPath, arguments);

    public Finished Run(string program, params string[] arguments)
    {
        using Running running = Start(program, arguments);
        return running.Finish([]);
    }

    public Running Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string? value) in Variables)
        {
            start.Environment[name] = value;
        }

        return new Running(Process.Start(start)!, Patience);
    }

    public void Dispose() => _root.Delete(recursive: true);
}
