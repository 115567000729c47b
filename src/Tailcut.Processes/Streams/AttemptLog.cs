namespace Tailcut.Processes;

/// <summary>A new file with one attempt's output and errors, written as they come. A fault is only a warning.</summary>
internal sealed class AttemptLog : IDisposable
{
    private readonly Action<string> _warn;
    private readonly string _folder;
    private FileStream? _file;

    public AttemptLog(string folder, CommandAttempt attempt, Action<string> warn)
    {
        (_folder, _warn) = (folder, warn);
        string stem = Path.Join(folder, $"attempt-{attempt.Number}-seed-{attempt.Values.Seed}");
        string path = Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? $"{stem}.log" : $"{stem}.{copy}.log")
            .First(name => !Path.Exists(name));
        try
        {
            _file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception exception) when (IsFault(exception))
        {
            GiveUp(exception);
        }
    }

    public void Write(ReadOnlySpan<byte> block)
    {
        try
        {
            _file?.Write(block);
        }
        catch (Exception exception) when (IsFault(exception))
        {
            GiveUp(exception);
        }
    }

    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
    }

    private static bool IsFault(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private void GiveUp(Exception exception)
    {
        Dispose();
        _warn($"Some attempts' output could not be kept in {_folder}: {exception.Message.Split(" : '")[0]}");
    }
}
