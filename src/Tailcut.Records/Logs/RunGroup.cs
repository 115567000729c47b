using System.Runtime.InteropServices;

namespace Tailcut.Records;

/// <summary>The runs of one solver on one instance.</summary>
public sealed class RunGroup
{
    internal RunGroup(string instance, string? solver)
    {
        Instance = instance;
        Solver = solver;
    }

    /// <summary>The instance's name.</summary>
    public string Instance { get; }

    /// <summary>The solver's name, if the log gives one.</summary>
    public string? Solver { get; }

    /// <summary>In the log's order; at least one.</summary>
    public ReadOnlyMemory<Run> Runs { get; internal set; }

    /// <summary>The call that made the last run, if the log tells.</summary>
    internal string? LastCall { get; set; }

    internal bool HasScores => MemoryMarshal.ToEnumerable(Runs).Any(run => ScoredRuns.ScoreOf(run) is not null);

    /// <summary>These runs as if each had stopped at a target. See <see cref="ScoredRuns.Reaching"/>.</summary>
    internal RunGroup Reaching(Score target) =>
        new(Instance, Solver) { Runs = Array.ConvertAll(Runs.ToArray(), run => ScoredRuns.Reaching(run, target)) };

    /// <summary>The runs as an array, which is the log's own if it has no others.</summary>
    internal Run[] AsArray() =>
        MemoryMarshal.TryGetArray(Runs, out ArraySegment<Run> part) && part.Count == part.Array!.Length
            ? part.Array
            : Runs.ToArray();
}
