namespace Tailcut.Cluster;

/// <summary>Says that a submitter is collecting a call, so that a second one does not record the same runs.</summary>
internal sealed class Lease : IDisposable
{
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Term = 4 * Renewal;

    private readonly string _path;
    private readonly Timer _timer;

    /// <exception cref="InputException">Another process holds it.</exception>
    public Lease(CallFolder folder)
    {
        _path = folder.PathOf("submitter");
        if (HolderOf(folder) is { } holder)
        {
            throw new InputException(folder.Root, $"This call is being collected already, by {holder}.");
        }

        Renew();
        _timer = new Timer(_ => Renew(), null, Renewal, Renewal);
    }

    /// <summary>
    /// Who holds it, if anybody. On this machine that is known; from another, a dead holder's term must run out.
    /// </summary>
    public static string? HolderOf(CallFolder folder)
    {
        var file = new FileInfo(folder.PathOf("submitter"));
        return file.Exists && Cells.Split(File.ReadAllText(file.FullName)) is [var host, var process, var started]
            && (host == Environment.MachineName
                ? StartOf(process) == started
                : DateTime.UtcNow - file.LastWriteTimeUtc < Term)
            ? $"process {process} on {host}"
            : null;
    }

    public void Dispose()
    {
        _timer.Dispose();
        PrivateFolder.Remove(_path);
    }

    /// <summary>When a living process started, which tells it from a later one with its id. See proc(5).</summary>
    private static string? StartOf(string process)
    {
        try
        {
            string[] fields = File.ReadAllText($"/proc/{process}/stat").Split(") ")[^1].Split(' ');
            return fields[0] == "Z" ? null : fields[19];
        }
        catch (IOException)
        {
            return null;
        }
    }

    private void Renew()
    {
        try
        {
            File.WriteAllText(_path, Cells.Join(Environment.MachineName, Environment.ProcessId, StartOf("self")));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The call's own reads and writes report a folder that has gone or is full.
        }
    }
}
