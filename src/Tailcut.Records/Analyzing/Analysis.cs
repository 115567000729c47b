using System.Runtime.InteropServices;

namespace Tailcut.Records;

/// <summary>A log's statistics and advice: for each instance, and for each solver over all its instances.</summary>
internal sealed class Analysis
{
    private const long LargeHeap = 100L << 20;

    public Analysis(string source, RunLog log, IReadOnlyList<RunGroup> groups, double overhead)
    {
        FreeIfLarge();
        Watched = AreWatched(groups) ? groups : null;
        (Source, Unit, Overhead, Warnings) = (source, log.Unit, overhead, log.Warnings);
        Readings = log.Readings;
        Instances = [.. groups.AsParallel().AsOrdered().Select(group => new AnalyzedRuns(group, log.Unit, overhead))];
        Solvers = [.. Instances.GroupBy(subject => subject.Solver)
            .Select(solver => solver.Count() == 1 ? solver.First() : new AnalyzedRuns([.. solver]))];
        Parallel.ForEach(Solvers.Where(whole => whole.IsFamily).Concat(Instances), subject => _ = subject.Advice);
        Comparison = Comparison.Of(Instances);
    }

    /// <summary>The name of the log or family.</summary>
    public string Source { get; }

    public CostUnit Unit { get; }

    public double Overhead { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>How each file that Tailcut did not write was read.</summary>
    public IReadOnlyList<string> Readings { get; }

    /// <summary>One for each instance and solver.</summary>
    public AnalyzedRuns[] Instances { get; }

    /// <summary>Null unless several solvers met the same instances.</summary>
    public Comparison? Comparison { get; }

    /// <summary>For each solver, its family, or its instance if it has only one.</summary>
    public AnalyzedRuns[] Solvers { get; }

    /// <summary>The runs themselves are kept only if rules could be learned from them.</summary>
    public IReadOnlyList<RunGroup>? Watched { get; }

    /// <summary>The instances that matter most first: those that gain most, then the costliest.</summary>
    public IEnumerable<AnalyzedRuns> ByInterest => Instances
        .OrderBy(subject => subject.Advice.Verdict)
        .ThenByDescending(subject => subject.Advice is { Verdict: Verdict.Restart, Gain: { } gain } ? gain.Value : 0)
        .ThenByDescending(subject => subject.Advice.UncutCost ?? subject.Runs.Longest);

    /// <summary>
    /// Reading, fitting and reporting each leave a copy of the runs behind. Left alone, the collector would hold them
    /// all at once.
    /// </summary>
    public static void FreeIfLarge()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeap)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private static bool AreWatched(IReadOnlyList<RunGroup> groups) =>
        groups.DistinctBy(group => group.Solver).Count() == 1
        && groups.SelectMany(group => MemoryMarshal.ToEnumerable(group.Runs))
            .Count(run => run.Features is not null) >= Adaptive.AutoTuning.FewestWatchedRuns;
}
