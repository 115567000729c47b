using System.ComponentModel;
using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>One of Slurm's client commands, at work. Disposing it ends it.</summary>
internal sealed class SlurmCommand : IDisposable
{
    private const int MostLines = 8;

    // squeue(1) and scancel(1) take these as filters, which would hide our jobs; the others change what a job is.
    private static readonly string[] Unwanted = ["SQUEUE_", "SCANCEL_", "SBATCH_ARRAY_INX", "SLURM_ARRAY_"];

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly List<string> _error = [];

    /// <exception cref="InputException">The command is not installed.</exception>
    public SlurmCommand(string name, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Find(name), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string variable in start.Environment.Keys.Where(IsUnwanted).ToList())
        {
            start.Environment.Remove(variable);
        }

        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw CannotStartException.FromErrorNumber(start.FileName, exception.NativeErrorCode);
        }

        _process.StandardInput.Close();
        _output = _process.StandardOutput.ReadToEndAsync();
        _process.ErrorDataReceived += (_, line) => Hear(line.Data);
        _process.BeginErrorReadLine();
    }

    public string Output => _output.GetAwaiter().GetResult();

    /// <summary>What it has said on standard error so far, on one line.</summary>
    public string Error
    {
        get
        {
            lock (_error)
            {
                return Gist(_error);
            }
        }
    }

    /// <summary>The start of a program's complaint, on one line and with no full stop.</summary>
    public static string Gist(IEnumerable<string> lines) =>
        string.Join(' ', lines.Select(line => line.Trim()).Where(line => line != "").Take(MostLines)).TrimEnd('.');

    /// <summary>The path of a client command.</summary>
    /// <exception cref="InputException">It is not installed.</exception>
    public static string Find(string name)
    {
        try
        {
            return ProgramPath.Find(name);
        }
        catch (CannotStartException)
        {
            throw new InputException($"--on slurm needs Slurm's {name}, which is not on your PATH. "
                + "Run this on a login node of the cluster, or load its slurm module.");
        }
    }

    /// <summary>Waits for the end, and says whether it was a success.</summary>
    /// <param name="stop">Throws when cancelled.</param>
    /// <param name="givesUpAt">Words on standard error after which waiting is of no use.</param>
    public bool Succeeds(CancellationToken stop, string? givesUpAt = null)
    {
        while (!_process.WaitForExit(TimeSpan.FromMilliseconds(50)))
        {
            stop.ThrowIfCancellationRequested();
            if (givesUpAt is not null && Error.Contains(givesUpAt, StringComparison.Ordinal))
            {
                return false;
            }
        }

        bool isSuccess = Finish() == 0;

        // Ctrl-C reaches the command too, and that is no fault of Slurm's.
        return !isSuccess && stop.WaitHandle.WaitOne(20) ? throw new OperationCanceledException(stop) : isSuccess;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    private static bool IsUnwanted(string variable) =>
        variable == "SBATCH_WAIT"
            || Array.Exists(Unwanted, start => variable.StartsWith(start, StringComparison.Ordinal));

    private int Finish()
    {
        // Only this overload waits for the last line of standard error.
        _process.WaitForExit();
        return _process.ExitCode;
    }

    private void Hear(string? line)
    {
        lock (_error)
        {
            _error.Add(line ?? "");
        }
    }
}
