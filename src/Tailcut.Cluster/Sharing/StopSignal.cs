namespace Tailcut.Cluster;

/// <summary>The end of a call, for all its processes.</summary>
/// <param name="Cause">Why; none if the workers have simply all ended.</param>
/// <param name="By">The worker that said so; null for anybody else.</param>
internal sealed record StopOrder(StopCause Cause, Incarnation? By);

/// <summary>The link that ends a call for all its processes. Whoever makes it first gives the verdict.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource _raised = new();
    private readonly CallFolder _folder;
    private readonly string _path;
    private readonly Timer _timer;
    private StopOrder? _verdict;

    /// <param name="folder">The call's.</param>
    /// <param name="period">How often to look.</param>
    public StopSignal(CallFolder folder, TimeSpan period)
    {
        (_folder, _path) = (folder, Path.Join(folder.Signals, "stop"));
        Look();
        _timer = new Timer(_ => Look(), null, period, period);
    }

    public CancellationToken Token => _raised.Token;

    /// <summary>As last seen.</summary>
    public StopOrder? Verdict => Volatile.Read(ref _verdict);

    /// <summary>Gives the verdict that stands, which may be another's.</summary>
    public StopOrder Raise(StopCause reason, Incarnation? by = null)
    {
        try
        {
            _ = Verdict is null && CallFolder.TryClaim(_path, $"{reason} {by}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A full disk must not keep this process from stopping, or from cancelling the jobs.
        }

        return Look() ?? Adopt(new StopOrder(reason, by));
    }

    public StopOrder? Look()
    {
        try
        {
            return Verdict ?? (Directory.GetFileSystemEntries(_folder.Signals).Contains(_path)
                && new FileInfo(_path).LinkTarget?.Split(' ') is [var word, var by]
                && Enum.TryParse(word, out StopCause reason)
                    ? Adopt(new StopOrder(reason, Incarnation.Parse(by)))
                    : null);
        }
        catch (DirectoryNotFoundException)
        {
            // The call has been collected, or its folder deleted: nobody waits for more.
            return Adopt(new StopOrder(StopCause.Interrupt, null));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The file server may be back by the next look.
            return null;
        }
    }

    // The source stays, since a look that is under way may still cancel it.
    public void Dispose() => _timer.Dispose();

    private StopOrder Adopt(StopOrder verdict)
    {
        Interlocked.CompareExchange(ref _verdict, verdict, null);
        _raised.Cancel();
        return _verdict;
    }
}
