using System.Text.RegularExpressions;
using static Tailcut.Processes.Linux.ProcFs;

namespace Tailcut.Processes.Linux;

/// <summary>A paused program, as far as its launcher knows it.</summary>
/// <param name="Processes">Their ids in /proc.</param>
/// <param name="Since">When it started, by <see cref="FileStatus.Now"/>.</param>
/// <param name="BytesPrinted">What has arrived of its two output streams.</param>
/// <param name="HasLostProcesses">Whether some have ended whose writes /proc no longer shows.</param>
internal sealed record PausedProgram(int[] Processes, double Since, long BytesPrinted, bool HasLostProcesses);

/// <summary>
/// Looks for anything that a paused program would share with the next attempt: a file that it has written or holds
/// for writing, a lock, a socket or a device. In doubt it finds something, which only costs time.
/// </summary>
/// <param name="program">It must stay paused meanwhile.</param>
/// <param name="named">The paths in its command.</param>
/// <param name="ownFolder">The attempt's, which no other attempt sees.</param>
internal sealed partial class SharingInspector(PausedProgram program, NamedPaths named, string ownFolder)
{
    // What making one small file may add to a process's count of disk writes, for its folder and its inode.
    private const long BytesToMakeAFile = 1 << 16;
    private const int MostEntries = 2000;

    private static readonly string[] TemporaryFolders =
        [.. ((string[])[Path.TrimEndingDirectorySeparator(Path.GetTempPath()), "/tmp", "/dev/shm"]).Distinct()];

    // What Tailcut has open. The program has inherited some of it, and the rest is Tailcut's log and history.
    private readonly HashSet<string> _ours = [.. OpenFiles(Self)?.Select(file => file.Target) ?? []];
    private readonly HashSet<string> _privateFiles = [];

    /// <summary>What it shares, in words that follow "it"; null if nothing.</summary>
    public string? Find() =>
        program.Processes.Select(HeldBy).FirstOrDefault(held => held is not null) ?? SharedSocket() ?? Written();

    /// <summary>A named file that has changed since this time, if there is one.</summary>
    public string? FileChangedSince(double time) => named.All.FirstOrDefault(
        path => FileStatus.Of(path) is { IsRegular: true } file && file.Changed > time && !IsOurs(path));

    private static IEnumerable<(string Number, string Target)>? OpenFiles(int id) =>
        List($"/proc/{id}/fd")?.Select(number => (number, LinkOf($"/proc/{id}/fd/{number}")));

    private static bool IsInside(string path, string folder) =>
        path == folder || path.StartsWith($"{folder}/", StringComparison.Ordinal);

    private string? HeldBy(int id)
    {
        if (OpenFiles(id) is not { } files)
        {
            return StateOf(id) == 'Z' ? null : "has a process that may not be inspected";
        }

        foreach ((string number, string path) in files.Where(file => MayBeShared(file.Target)))
        {
            // The flags are octal, and their last digit holds the access mode.
            string information = Read($"/proc/{id}/fdinfo/{number}");
            if (Field(information, "lock").Contains("WRITE", StringComparison.Ordinal))
            {
                return $"holds a lock on {path}";
            }

            if (Field(information, "flags") is [.., '1' or '2'])
            {
                return $"has {path} open for writing";
            }
        }

        // A temporary file may be closed already, and named only in a child's arguments.
        Array.ForEach(Read($"/proc/{id}/cmdline").Split('\0', '='), word => IsPrivate(word));
        return SharedMapping().Matches(Read($"/proc/{id}/maps")).Select(mapping => mapping.Groups[1].Value)
            .Where(MayBeShared).Select(path => $"has {path} mapped for writing").FirstOrDefault();
    }

    private bool MayBeShared(string path) => path is ['/', ..] && !NamedPaths.IsOfTheSystem(path)
        && !path.EndsWith(" (deleted)", StringComparison.Ordinal)
        && !_ours.Contains(path) && !IsInside(path, ownFolder) && !IsPrivate(path);

    /// <summary>
    /// Whether it is a temporary file whose name no other attempt will choose. Such a name holds a process's number,
    /// or is random, as with mkstemp(3), which also lets nobody else read the file.
    /// </summary>
    private bool IsPrivate(string path)
    {
        if (Array.Find(TemporaryFolders, folder => path.StartsWith($"{folder}/", StringComparison.Ordinal))
            is not { } temporary || named.Contains(path))
        {
            return false;
        }

        string first = path[(temporary.Length + 1)..].Split('/')[0];
        bool isPrivate = FileStatus.Of(path)?.Changed >= program.Since
            && (Digits().Matches(Path.GetFileName(path)).Any(number => HasPid(Number(number.Value)))
                || (FileStatus.Of($"{temporary}/{first}") is { IsForOwnerOnly: true } made
                    && made.Born >= program.Since && RandomName().IsMatch(first)));
        if (isPrivate)
        {
            _privateFiles.Add(path);
        }

        return isPrivate;
    }

    private bool HasPid(long number) => number > 99 && Array.Exists(program.Processes, id => PidOf(id) == number);

    /// <summary>A socket is harmless if it has a private name, or if the program holds both ends of it.</summary>
    private string? SharedSocket()
    {
        HashSet<long> held = [.. program.Processes.SelectMany(id => OpenFiles(id) ?? []).Select(file => file.Target)
            .Where(target => target.StartsWith("socket:[", StringComparison.Ordinal) && !_ours.Contains(target))
            .Select(target => Number(target[8..^1]))];
        HashSet<long> harmless = [];
        foreach (string line in held.Count == 0 ? [] : Read($"/proc/{program.Processes[0]}/net/unix").Split('\n'))
        {
            // The two ends of a pair get consecutive numbers.
            if (line.Split(' ', 8, StringSplitOptions.RemoveEmptyEntries) is [_, _, _, _, _, _, var inode, .. var name]
                && Number(inode) is var socket && held.Contains(socket)
                && (name is [var path] ? IsPrivate(path) : held.Contains(socket - 1) || held.Contains(socket + 1)))
            {
                harmless.Add(socket);
            }
        }

        return held.Count > harmless.Count ? "has a socket open" : null;
    }

    /// <summary>
    /// The kernel counts a process's writes, those of its ended children included, but not where they went. A program
    /// that has written more than it printed may only have used pipes, so its disk writes and recent files decide.
    /// </summary>
    private string? Written()
    {
        string[] counts = [.. program.Processes.Select(id => Read($"/proc/{id}/io"))];
        long Total(string name) => counts.Sum(text => Number(Field(text, name)));
        bool isUnknown = program.HasLostProcesses || Field(Read("/proc/self/io"), "wchar") == "";
        bool hasWritten = isUnknown || Total("wchar") > program.BytesPrinted;
        if (Places().FirstOrDefault(path => IsNew(path, hasWritten)) is { } changed)
        {
            return $"may have written {changed}";
        }

        long explained = _privateFiles.Sum(path => BytesToMakeAFile + (FileStatus.Of(path)?.Size ?? 0));
        return isUnknown ? "may have written to a file"
            : hasWritten && Total("write_bytes") - Total("cancelled_write_bytes") > explained ? "has written to a file"
            : null;
    }

    /// <summary>Where a fixed file or a lock is likely: as named, in a working folder, or in a temporary one.</summary>
    private IEnumerable<string> Places()
    {
        IEnumerable<string> Entries(string folder) =>
            List(folder, MostEntries)?.Select(name => $"{folder}/{name}") ?? [];
        return named.All
            .Concat(program.Processes.Select(id => LinkOf($"/proc/{id}/cwd")).Distinct()
                .Where(folder => folder is not ("" or "/") && !TemporaryFolders.Contains(folder)).SelectMany(Entries))
            .Concat(TemporaryFolders.Append("/run/lock")
                .Where(folder => FileStatus.Of(folder)?.Changed >= program.Since)
                .SelectMany(Entries).Where(path => path.EndsWith("lock", StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>
    /// Whether the program may have made or changed it. One that has written nothing made nothing full.
    /// </summary>
    private bool IsNew(string path, bool hasWritten) =>
        FileStatus.Of(path) is { } file && file.Changed >= program.Since
        && (file.IsFolder
            ? file.Born >= program.Since || (file.Born == 0 && List(path, 1) is [])
            : hasWritten || !file.IsRegular || file.Size == 0)
        && !IsOurs(path) && !IsPrivate(path);

    private bool IsOurs(string path) => IsInside(path, ownFolder) || IsInside(ownFolder, path)
        || Path.GetFileName(path).StartsWith(".tailcut-", StringComparison.Ordinal)
        || _ours.Any(file => IsInside(file, path));

    [GeneratedRegex(@"^\S+ .w.s \S+ \S+ \S+ +(/.*)$", RegexOptions.Multiline)]
    private static partial Regex SharedMapping();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("[A-Za-z0-9_]{6}")]
    private static partial Regex RandomName();
}
