using System.Text;

namespace Tailcut.Cli;

/// <summary>Where a session tells of its rescues: a file that many sessions add to, or standard error.</summary>
internal sealed class RescueReport(string? path)
{
    private const int Tries = 100;

    public void Add(string text)
    {
        // Boogie fails a proof on any other line on standard error. This is how z3's own warnings begin.
        if (path is null ? !Messages.IsQuiet : !TryAppend(path, $"{DateTime.Now:yyyy-MM-dd HH:mm:ss} {text}\n"))
        {
            Messages.PassOn(Encoding.UTF8.GetBytes($"WARNING: tailcut: {text}\n"));
        }
    }

    private static bool TryAppend(string path, string line)
    {
        for (int tried = 0; tried < Tries; tried++)
        {
            try
            {
                using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.None);
                file.Write(Encoding.UTF8.GetBytes(line));
                return true;
            }
            catch (Exception exception) when (FileFault.Is(exception))
            {
                // Another session may be writing its line.
                Thread.Sleep(1);
            }
        }

        return false;
    }
}
