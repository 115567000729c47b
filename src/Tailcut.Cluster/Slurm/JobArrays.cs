using System.Globalization;
using System.Text.RegularExpressions;

namespace Tailcut.Cluster;

/// <summary>
/// Workers as job arrays. All bear one name that no other call has, by which they are found and cancelled.
/// </summary>
/// <param name="name">The jobs' name.</param>
/// <param name="script">The path of the <see cref="WorkerScript"/>.</param>
/// <param name="options">The user's options for sbatch.</param>
internal sealed partial class JobArrays(string name, string script, IReadOnlyList<string> options) : ISlurmJobs
{
    // Each worker's number is an argument of the script, and the default MaxArraySize allows about this many.
    private const int LargestArray = 1000;

    // At MaxJobCount, sbatch says this and then tries again for minutes.
    private const string Retrying = "retrying";

    private int? _arraySize;

    private string[] OursOnly => [$"--name={name}", $"--user={Environment.UserName}"];

    public SlurmJob Start(IReadOnlyList<int> workers, CancellationToken stop)
    {
        // Limits on submitted jobs depend on the account, the QOS and what is queued, so only asking finds them.
        int count = workers.Count == 1 ? 1 : Math.Min(workers.Count, _arraySize ??= ReadArraySize(stop));
        for (; ; count /= 2)
        {
            int[] taken = [.. workers.Take(count)];
            using var sbatch = new SlurmCommand("sbatch", Arguments(taken));
            if (sbatch.Succeeds(stop, givesUpAt: Retrying))
            {
                return JobId().Match(sbatch.Output) is { Success: true } id
                    ? new SlurmJob(id.Value, taken)
                    : throw new InputException($"sbatch gave no job number: {sbatch.Output.Trim()} {sbatch.Error}.");
            }

            bool isAway = Silence().IsMatch(sbatch.Error);
            if (!isAway && !Limit().IsMatch(sbatch.Error))
            {
                throw new InputException($"Slurm refused the job: {sbatch.Error}.");
            }

            if (isAway || count == 1)
            {
                throw new SlurmBusyException(sbatch.Error, isAway);
            }
        }
    }

    public IReadOnlyList<SlurmTask> Survey(CancellationToken stop)
    {
        using var squeue = new SlurmCommand("squeue",
        [
            .. OursOnly, "--all", "--states=all", "--array", "--noheader",
            "--Format=ArrayJobID:12,ArrayTaskID:12,State:24,exit_code:12,Reason:120",
        ]);
        return squeue.Succeeds(stop)
            ? [.. squeue.Output.Split('\n').Select(ReadTask).OfType<SlurmTask>()]
            : throw new SlurmBusyException(squeue.Error, isAway: true);
    }

    public bool Cancel(bool waitingOnly, CancellationToken stop)
    {
        string?[] filters = [.. OursOnly, "--quiet", waitingOnly ? "--state=PENDING" : null];
        using var scancel = new SlurmCommand("scancel", filters.OfType<string>());
        return scancel.Succeeds(stop) || !Silence().IsMatch(scancel.Error);
    }

    /// <summary>The most tasks in one array, from <c>scontrol show config</c>. With 1, no array is asked for.</summary>
    internal static int ArraySizeIn(string configuration) => ArrayLimits().Matches(configuration)
        .Select(limit => (int)Math.Clamp(long.Parse(limit.ValueSpan, CultureInfo.InvariantCulture), 1, LargestArray))
        .Append(LargestArray)
        .Min();

    /// <summary>Null for a line that is no task, such as the name of a cluster.</summary>
    internal static SlurmTask? ReadTask(string line)
    {
        string[] cells = line.Split(' ', 5, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (cells.Length < 5 || !int.TryParse(cells[3].Split(':')[0], CultureInfo.InvariantCulture, out int ending))
        {
            return null;
        }

        int index = int.TryParse(cells[1], CultureInfo.InvariantCulture, out int inArray) ? inArray : 0;

        // Newer releases print CODE:SIGNAL, and older ones the status of wait(2).
        int exitCode = cells[3].Contains(':') ? ending : SlurmTask.ExitCodeIn(ending);
        return new SlurmTask(cells[0], index, cells[2], exitCode, cells[4]);
    }

    private static int ReadArraySize(CancellationToken stop)
    {
        using var scontrol = new SlurmCommand("scontrol", ["show", "config"]);
        return scontrol.Succeeds(stop) || !Silence().IsMatch(scontrol.Error)
            ? ArraySizeIn(scontrol.Output)
            : throw new SlurmBusyException(scontrol.Error, isAway: true);
    }

    [GeneratedRegex(@"(?<=^MaxArraySize\s*=\s*|\bmax_array_tasks=)[0-9]{1,18}", RegexOptions.Multiline)]
    private static partial Regex ArrayLimits();

    [GeneratedRegex(@"^[0-9]+(?=;|\s*$)", RegexOptions.Multiline)]
    private static partial Regex JobId();

    [GeneratedRegex("Unable to contact slurm controller|Socket timed out|Zero Bytes were transmitted|standby mode"
        + "|Connection (refused|reset|timed out)|Transport endpoint|Unexpected missing socket")]
    private static partial Regex Silence();

    [GeneratedRegex($"(Max|Grp)Submit|Invalid job array specification|temporarily un|{Retrying}")]
    private static partial Regex Limit();

    // The last of two options wins, so the user's can replace those before them, and not those after.
    private IEnumerable<string> Arguments(int[] workers) =>
    [
        "--requeue", "--output=/dev/null", .. options, "--parsable", $"--job-name={name}",
        .. workers.Length > 1 ? [$"--array=0-{workers.Length - 1}"] : (string[])[],
        script, .. WorkerScript.Arguments(isStep: false, workers),
    ];
}
