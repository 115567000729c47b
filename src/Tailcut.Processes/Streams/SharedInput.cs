using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Tailcut.Processes;

/// <summary>
/// One input that every attempt reads from its start. The source is read only when an attempt has room for more, on a
/// thread that nobody waits for, so neither an endless pipe nor a silent one holds anything up.
/// </summary>
internal sealed class SharedInput
{
    private readonly object _gate = new();
    private readonly Spool _spool;
    private Thread? _unstartedReader;
    private bool _isWanted;
    private long _wantedSince;
    private bool _hasEnded;
    private ExceptionDispatchInfo? _fault;

    /// <summary>Bytes that are all there already.</summary>
    public SharedInput(Spool whole)
    {
        _spool = whole;
        _hasEnded = true;
    }

    /// <param name="source">Read at most once.</param>
    /// <param name="spool">Keeps what was read. It stays the caller's.</param>
    public SharedInput(Stream source, Spool spool)
    {
        _spool = spool;
        _unstartedReader = new Thread(() => ReadOnDemand(source)) { IsBackground = true };
    }

    /// <summary>
    /// Whether the source is this process's own standard input, which a launcher may reopen if it is a file.
    /// </summary>
    public bool IsStandardInput { get; init; }

    /// <summary>For how long the source has been asked for more, and has neither given any nor ended.</summary>
    public double SilentSeconds => _isWanted && !_hasEnded ? Stopwatch.GetElapsedTime(_wantedSince).TotalSeconds : 0;

    /// <summary>
    /// Fills an attempt's pipe in the background, and closes it at the input's end or when the attempt is over.
    /// </summary>
    public void StartFeeding(Stream pipe, CancellationToken over) =>
        new Thread(() => Feed(pipe, over)) { IsBackground = true }.Start();

    /// <summary>An attempt that saw only part of the input must not count.</summary>
    public void ThrowIfFaulted() => Volatile.Read(ref _fault)?.Throw();

    private void Feed(Stream pipe, CancellationToken over)
    {
        try
        {
            using (pipe)
            using (over.Register(Wake))
            {
                byte[] block = new byte[Spool.BlockSize];
                long offset = 0;
                while (WaitForBytesAt(offset, over) && _spool.Read(offset, block) is > 0 and var length)
                {
                    pipe.Write(block, 0, length);
                    offset += length;
                }
            }
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // The attempt has closed its input, as it may.
        }
    }

    private bool WaitForBytesAt(long offset, CancellationToken over)
    {
        lock (_gate)
        {
            while (_spool.Length <= offset && !_hasEnded && !over.IsCancellationRequested)
            {
                if (!_isWanted)
                {
                    (_isWanted, _wantedSince) = (true, Stopwatch.GetTimestamp());
                    _unstartedReader?.Start();
                    _unstartedReader = null;
                    Monitor.PulseAll(_gate);
                }

                Monitor.Wait(_gate);
            }

            return !over.IsCancellationRequested;
        }
    }

    private void ReadOnDemand(Stream source)
    {
        try
        {
            byte[] block = new byte[Spool.BlockSize];
            for (int length; (length = source.Read(block)) > 0; WaitUntilWanted())
            {
                _spool.Append(block.AsSpan(0, length));
            }
        }
        catch (UnauthorizedAccessException)
        {
            // Not open for reading, as nohup leaves it: that is no input.
        }
        catch (Exception exception)
        {
            Volatile.Write(ref _fault, ExceptionDispatchInfo.Capture(exception));
        }

        _hasEnded = true;
        Wake();
    }

    private void WaitUntilWanted()
    {
        lock (_gate)
        {
            _isWanted = false;
            Monitor.PulseAll(_gate);
            while (!_isWanted)
            {
                Monitor.Wait(_gate);
            }
        }
    }

    private void Wake()
    {
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
        }
    }
}
