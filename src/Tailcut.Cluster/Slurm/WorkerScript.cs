using System.Globalization;

namespace Tailcut.Cluster;

/// <summary>
/// The script that Slurm runs for each worker. It holds three paths and none of the user's arguments. A node that
/// cannot see one of the paths may have nowhere to write, so it tells by its exit code.
/// </summary>
internal static class WorkerScript
{
    /// <summary>The argument that makes the executable a worker. The folder of its incarnation follows.</summary>
    public const string Argument = "--internal-worker";

    private const int NoSharedFolder = 71;
    private const int NoWorkingFolder = 72;
    private const int NoExecutable = 73;

    public static string PathIn(CallFolder folder) => folder.PathOf("worker.sh");

    /// <param name="folder">The call's, where the script makes a folder for each <see cref="Incarnation"/>.</param>
    /// <param name="working">The folder to work in.</param>
    public static void Write(CallFolder folder, string working) => File.WriteAllText(PathIn(folder), $$"""
        #!/bin/sh
        if [ "$1" = step ]; then shift $((SLURM_PROCID + 1)); else shift $((${SLURM_ARRAY_TASK_ID:-0} + 1)); fi
        shared={{Quote(folder.Root)}}
        [ -d "$shared/lives" ] || exit {{NoSharedFolder}}
        [ -L "$shared/signals/stop" ] && exit 0
        cd {{Quote(working)}} || exit {{NoWorkingFolder}}
        [ -x {{Quote(ThisProgram.Command[0])}} ] || exit {{NoExecutable}}
        n=0
        until incarnation=$shared/lives/$1.$n && mkdir "$incarnation" 2>/dev/null; do
          [ -d "$incarnation" ] || exit {{NoSharedFolder}}
          n=$((n + 1))
        done
        exec {{string.Join(' ', ThisProgram.Command.Select(Quote))}} {{Argument}} "$incarnation" \
          <"$shared/input" >"$incarnation/out" 2>"$incarnation/err"

        """);

    public static IEnumerable<string> Arguments(bool isStep, IEnumerable<int> workers) =>
        workers.Select(worker => worker.ToString(CultureInfo.InvariantCulture)).Prepend(isStep ? "step" : "array");

    /// <summary>What a node means by this exit code, if it is one of the script's own.</summary>
    public static string? Complaint(int exitCode, CallFolder folder) => exitCode switch
    {
        NoSharedFolder => $"cannot see or write to {folder.Root}. With --shared, name a folder that all nodes share.",
        NoWorkingFolder =>
            $"cannot see the current folder, {Environment.CurrentDirectory}. Work in one that all nodes share.",
        NoExecutable =>
            $"cannot see Tailcut itself, {ThisProgram.Command[0]}. Install it in a folder that all nodes share.",
        _ => null,
    };

    // In items, so that no newline in a path can begin a line that sbatch would read as its own.
    private static string Quote(string text) =>
        $"'{text.Replace("'", @"'\''", StringComparison.Ordinal).Replace("\n", "\n''", StringComparison.Ordinal)}'";
}
