using System.Globalization;
using System.Text;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>
/// Reads /proc, as proc(5) describes it. A process may end at any moment, so whatever is missing reads as empty. An
/// "id" is a process's number in /proc, which differs from its pid where /proc belongs to an outer PID namespace.
/// </summary>
internal static class ProcFs
{
    private const double TicksPerSecond = 100;

    private static readonly bool ListsChildren = File.Exists("/proc/thread-self/children");
    private static readonly int NamespaceDepth = Math.Max(0, PidsOf("self").Length - 1);

    /// <summary>This process's id; 0 if /proc does not show it.</summary>
    public static int Self { get; } = (int)Number(LinkOf("/proc/self"));

    public static string Read(string path)
    {
        using var file = new Descriptor(open(path, O_RDONLY | O_CLOEXEC));
        Span<byte> block = stackalloc byte[4096];
        var text = new StringBuilder();
        for (int length; file.Number >= 0 && (length = file.Read(block)) > 0;)
        {
            text.Append(Encoding.UTF8.GetString(block[..length]));
        }

        return text.ToString();
    }

    public static string LinkOf(string path)
    {
        Span<byte> target = stackalloc byte[4096];
        return Encoding.UTF8.GetString(target[..(int)Math.Max(0, readlink(path, target, target.Length))]);
    }

    /// <summary>The names in a folder, or null if it cannot be listed.</summary>
    public static string[]? List(string folder, int most = int.MaxValue)
    {
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(folder).Take(most).Select(path => Path.GetFileName(path))];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>What follows "name:" at the start of a line.</summary>
    public static string Field(string text, string name)
    {
        int start = ('\n' + text).IndexOf($"\n{name}:", StringComparison.Ordinal);
        return start < 0 ? "" : text[(start + name.Length + 1)..].Split('\n', 2)[0].Trim();
    }

    /// <summary>The number that a text starts with, or 0.</summary>
    public static long Number(string text) =>
        long.TryParse(text.Split(' ', 2)[0], CultureInfo.InvariantCulture, out long number) ? number : 0;

    /// <summary>Such as R for running, T for stopped and Z for ended.</summary>
    public static char StateOf(int id) => Stat(id) is [[var state], ..] ? state : 'Z';

    /// <summary>The CPU seconds of the children that the process has waited for.</summary>
    public static double ReapedCpuOf(int id) =>
        Stat(id) is { Length: > 14 } stat ? (Number(stat[13]) + Number(stat[14])) / TicksPerSecond : 0;

    /// <summary>The number by which this process can signal it; 0 if there is none.</summary>
    public static int PidOf(int id) =>
        NamespaceDepth == 0 ? id : (int)Number(PidsOf($"{id}").ElementAtOrDefault(NamespaceDepth) ?? "");

    public static IEnumerable<int> ChildrenOf(int id)
    {
        // Some kernels keep no list of children, and then every process is a candidate.
        IEnumerable<string> names = ListsChildren
            ? (List($"/proc/{id}/task") ?? []).SelectMany(task => Read($"/proc/{id}/task/{task}/children").Split(' '))
            : List("/proc") ?? [];
        return names.Select(name => (int)Number(name))
            .Where(child => child > 0 && (ListsChildren || (Stat(child) is [_, var parent, ..] && parent == $"{id}")));
    }

    /// <summary>Parents before children. A process's children are looked up only after it has been given out.</summary>
    public static IEnumerable<int> DescendantsOf(int id)
    {
        var parents = new Queue<int>([id]);
        while (parents.TryDequeue(out int parent))
        {
            foreach (int child in ChildrenOf(parent).ToArray())
            {
                yield return child;
                parents.Enqueue(child);
            }
        }
    }

    // From the state on. The name before it may hold any character.
    private static string[] Stat(int id) => Read($"/proc/{id}/stat") is { Length: > 0 } line
        ? line[(line.LastIndexOf(')') + 2)..].Split(' ')
        : [];

    private static string[] PidsOf(string id) => Field(Read($"/proc/{id}/status"), "NSpid").Split('\t');
}
