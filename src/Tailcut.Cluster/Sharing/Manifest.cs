namespace Tailcut.Cluster;

/// <summary>What all processes of a call must agree on, besides its arguments.</summary>
/// <param name="Id">Names the call in the history, and its jobs in Slurm.</param>
/// <param name="Began">In UTC. The call's timeout counts from then.</param>
/// <param name="WorkingFolder">Where the call was made.</param>
/// <param name="Workers">How many there are.</param>
/// <param name="MasterSeed">The call's.</param>
internal sealed record Manifest(string Id, DateTime Began, string WorkingFolder, int Workers, long MasterSeed)
{
    /// <summary>That of the whole folder, journals included.</summary>
    private const string Version = "2";

    /// <summary>As in the history. Kept, since the input files may have changed when the runs are collected.</summary>
    public string Family { get; init; } = "default";

    public string Instance { get; init; } = "";

    /// <summary>The job id of the allocation that the workers run in, if they are not jobs of their own.</summary>
    public string? Allocation { get; init; }

    /// <summary>The workload's, if it has one.</summary>
    public string? Digest { get; init; }

    /// <summary>Whether the call has a run log, which wants every run.</summary>
    public bool IsLogged { get; init; }

    public string JobName => $"tailcut-{Id}";

    /// <summary>Null if the line is of another version, or none of ours.</summary>
    public static Manifest? Parse(string line) => Cells.Split(line) is
        [Version, var id, var began, var folder, var workers, var seed, var family, var instance, var allocation,
            var digest, var isLogged]
            ? new(id, new(Cells.Number<long>(began)), folder, Cells.Number<int>(workers), Cells.Number<long>(seed))
            {
                Family = family,
                Instance = instance,
                Allocation = Cells.TextOrNull(allocation),
                Digest = Cells.TextOrNull(digest),
                IsLogged = isLogged == bool.TrueString,
            }
            : null;

    public override string ToString() => Cells.Join(
        Version, Id, Began.Ticks, WorkingFolder, Workers, MasterSeed, Family, Instance, Allocation, Digest, IsLogged);
}
