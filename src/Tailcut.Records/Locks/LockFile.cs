using System.Diagnostics;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// A lock file as one call uses it, from any thread. It is read once. Each write merges this call's new pins into the
/// file as it then is, and replaces it in one step, so other writers lose nothing and a kill leaves it whole.
/// </summary>
internal sealed class LockFile : IDisposable
{
    private const string Heading = "# Seeds that Tailcut has pinned. Keep this file under version control.";

    // Writing takes at most about a tenth of the time, however large the file is.
    private const int RestPerWrite = 10;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Lock _gate = new();
    private readonly Dictionary<PinKey, Pin> _unwritten = [];
    private readonly SortedDictionary<PinKey, Pin> _pins;
    private readonly string _target;
    private readonly Timer _timer;
    private ILookup<string, Pin>? _byInput;
    private TimeSpan _rest;
    private bool _isWriteDue;

    /// <param name="path">The file. It need not exist yet.</param>
    /// <param name="isReadOnly">Whether it will never be written. If it may be, that is tried now.</param>
    /// <param name="alias">Another path of the file, where .NET cannot use the first.</param>
    /// <exception cref="InputException">It is damaged, or cannot be read or written.</exception>
    public LockFile(string path, bool isReadOnly, string? alias = null)
    {
        (Name, IsReadOnly) = (path, isReadOnly);
        Names = new PortableNames(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "/");
        var file = new FileInfo(alias ?? path);
        _target = Explained(() => file.LinkTarget is null ? file : file.ResolveLinkTarget(true)!).FullName;
        _pins = Explained(Read).Pins;
        if (!isReadOnly)
        {
            Explained(TakeTurn).Dispose();
        }

        _timer = new Timer(_ => WriteQuietly());
    }

    /// <summary>The path as it was given.</summary>
    public string Name { get; }

    public bool IsReadOnly { get; }

    /// <summary>How this file calls inputs and commands.</summary>
    public PortableNames Names { get; }

    /// <summary>The pin that the file held when it was opened, or that this call has put since, if any.</summary>
    public Pin? Find(PinKey key)
    {
        lock (_gate)
        {
            return _pins.GetValueOrDefault(key);
        }
    }

    /// <summary>The pins of an input with any command, in a file that is only read.</summary>
    public IEnumerable<Pin> FindAll(string input) => (_byInput ??= _pins.Values.ToLookup(pin => pin.Key.Input))[input];

    /// <summary>Adds or replaces a pin, which is written soon. False if the file had one like it already.</summary>
    public bool Put(Pin pin)
    {
        Debug.Assert(!IsReadOnly, "A file that is only read takes no pins.");
        lock (_gate)
        {
            if (Find(pin.Key)?.IsLike(pin) == true)
            {
                return false;
            }

            _pins[pin.Key] = _unwritten[pin.Key] = pin;
            if (!_isWriteDue)
            {
                _isWriteDue = _timer.Change(_rest, Timeout.InfiniteTimeSpan);
            }

            return true;
        }
    }

    /// <summary>Writes the pins that are not written yet.</summary>
    /// <exception cref="InputException">The file cannot be written, or is damaged by now.</exception>
    public void Flush()
    {
        lock (_gate)
        {
            if (_unwritten.Count > 0)
            {
                Explained(() => Merge(_ => true));
            }
        }
    }

    /// <summary>The same, and removes the entries that are not wanted. Gives their number.</summary>
    public int Prune(Func<PinKey, bool> isWanted)
    {
        lock (_gate)
        {
            return Explained(() => Merge(isWanted));
        }
    }

    /// <summary>Writes what is left if it can, for a call that ends in a fault of its own.</summary>
    public void Dispose()
    {
        _timer.Dispose();
        WriteQuietly();
    }

    private void WriteQuietly()
    {
        try
        {
            Flush();
        }
        catch (InputException)
        {
            // The pins stay unwritten, so the call's own flush meets the same fault and reports it.
        }
    }

    private LockText Read()
    {
        if (Directory.Exists(_target) || Path.GetDirectoryName(_target) == "/dev")
        {
            throw new InputException(Name, "This is a folder or a device. Name a file for the pins.");
        }

        if (!File.Exists(_target))
        {
            return new LockText { OpeningComments = { Heading } };
        }

        using FileStream file = File.Open(_target, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        return LockReader.Read(file, Name);
    }

    private int Merge(Func<PinKey, bool> isWanted)
    {
        using FileStream turn = TakeTurn();
        long began = Stopwatch.GetTimestamp();
        LockText text = Read();
        PinKey[] unwanted = [.. text.Pins.Keys.Where(key => !isWanted(key))];
        Array.ForEach(unwanted, key => text.Pins.Remove(key));
        Pin[] changed = [.. _unwritten.Values.Where(pin => text.Pins.GetValueOrDefault(pin.Key)?.IsLike(pin) != true)];
        foreach (Pin pin in changed)
        {
            text.Pins[pin.Key] = pin with { Comments = text.Pins.GetValueOrDefault(pin.Key)?.Comments ?? [] };
        }

        if (unwanted.Length + changed.Length > 0)
        {
            Replace(text);
        }

        _unwritten.Clear();
        (_isWriteDue, _rest) = (false, RestPerWrite * Stopwatch.GetElapsedTime(began));
        return unwanted.Length;
    }

    private void Replace(LockText text)
    {
        string draft = Beside("new");
        try
        {
            File.Delete(draft);
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read))
            {
                using var writer = new StreamWriter(file, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
                text.Write(writer);
                writer.Flush();
                file.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(_target));
            }

            File.Move(draft, _target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>
    /// Waits until no other process writes. The system ends a turn when its holder dies. With just these options, .NET
    /// also makes sure that the file which it has locked is not one that the last holder has deleted.
    /// </summary>
    private FileStream TakeTurn()
    {
        string path = Beside("turn");
        long began = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return new FileStream(
                    path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException held) when (IsHeld(held) && Stopwatch.GetElapsedTime(began) < Patience)
            {
                Thread.Sleep(Random.Shared.Next(1, 10));
            }
        }

        // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
        static bool IsHeld(IOException exception) => exception.HResult is 11 or 35 or unchecked((int)0x80070020);
    }

    private string Beside(string ending) =>
        Path.Join(Path.GetDirectoryName(_target), $".{Path.GetFileName(_target)}.{ending}");

    private T Explained<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Name, exception switch
            {
                DirectoryNotFoundException or FileNotFoundException => "Its folder does not exist. Create that first.",
                UnauthorizedAccessException => "You may not read this lock file, or write in its folder. "
                    + "Check the permissions; --locked only reads.",
                _ => $"The lock file is left as it was: {exception.Message.Split(" : '")[0].TrimEnd('.')}.",
            });
        }
    }
}
