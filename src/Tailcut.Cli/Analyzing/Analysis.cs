using Tailcut.Records;

namespace Tailcut.Cli.Analyzing;

/// <summary>The subjects of a log: each instance, and for each solver the whole of its instances.</summary>
internal sealed class Analysis
{
    public Analysis(string source, RunLog log, IEnumerable<RunGroup> groups, double overhead)
    {
        (Source, Unit, Overhead, Warnings) = (source, log.Unit, overhead, log.Warnings);
        Instances = [.. groups.AsParallel().AsOrdered().Select(group => new Subject(group, log.Unit, overhead))];
        Wholes = [.. Instances.GroupBy(subject => subject.Solver)
            .Select(solver => solver.Count() == 1 ? solver.First() : new Subject([.. solver]))];
        Parallel.ForEach(Wholes.Where(whole => whole.IsFamily).Concat(Instances), subject => _ = subject.Advice);
    }

    /// <summary>The name of the log or family.</summary>
    public string Source { get; }

    public CostUnit Unit { get; }

    public double Overhead { get; }

    public IReadOnlyList<string> Warnings { get; }

    public Subject[] Instances { get; }

    /// <summary>For each solver, its family, or its instance if it has only one.</summary>
    public Subject[] Wholes { get; }

    /// <summary>The instances that matter most first: those that gain, then the costliest.</summary>
    public IEnumerable<Subject> ByInterest => Instances
        .OrderBy(subject => subject.Advice.Verdict)
        .ThenByDescending(subject => subject.Advice.UncutCost ?? subject.Runs.Longest);
}
