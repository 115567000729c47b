using System.Text.RegularExpressions;
using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>
/// Finds a program as a shell would. .NET's own search would look in Tailcut's folder and the current one first.
/// </summary>
internal static partial class ProgramPath
{
    private const UnixFileMode AnyExecute =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <exception cref="CannotStartException">It is nowhere on PATH.</exception>
    public static string Find(string name) => Search(name) ?? throw CannotStartException.NotOnPath(name);

    public static bool CanRun(string name) => Search(name) is { } path && IsExecutable(path);

    /// <summary>A command's program and, in a line for the shell, each one that stands where a command does.</summary>
    public static IEnumerable<string> AllOf(CommandTemplate command) =>
        (command.Arguments is [_, "-c", var script, ..] ? CommandWord().Matches(script).Select(word => word.Value) : [])
        .Prepend(command.Arguments[0]).Select(Search).OfType<string>();

    [GeneratedRegex(@"(?<=(^|[;&|(\n]|\bexec\s)\s*)[\w./+-]+(?=\s|$)")]
    private static partial Regex CommandWord();

    private static string? Search(string name)
    {
        if (Path.GetFileName(name) != name)
        {
            return name;
        }

        bool lacksExtension = OperatingSystem.IsWindows() && !name.EndsWith(".exe", StringComparison.OrdinalIgnoreCase);
        string folders = Environment.GetEnvironmentVariable("PATH") ?? "/bin:/usr/bin";

        // One that cannot be executed is still the best thing to complain about.
        string? notExecutable = null;
        foreach (string folder in folders.Split(Path.PathSeparator))
        {
            string path = Path.Join(folder.Length > 0 ? folder : ".", lacksExtension ? $"{name}.exe" : name);
            if (File.Exists(path))
            {
                if (IsExecutable(path))
                {
                    return path;
                }

                notExecutable ??= path;
            }
        }

        return notExecutable;
    }

    private static bool IsExecutable(string path)
    {
        // As for execvp(3), a file that only others may execute hides none that comes later on PATH.
        if (Libc.IsSupported)
        {
            return Libc.access(path, Libc.X_OK) == 0;
        }

        try
        {
            return OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & AnyExecute) != 0;
        }
        catch (IOException)
        {
            // A link to nothing.
            return false;
        }
    }
}
