using Tailcut.Records;

namespace Tailcut.Cli;

/// <summary>One search on each of several instances: what <c>sample</c> measures.</summary>
internal interface ISpecimens : IDisposable
{
    CostUnit Unit { get; }

    /// <summary>The instances, as the log names them.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>
    /// Whatever settles how runs go, apart from the instance. A sample resumes only if this is the same.
    /// </summary>
    string Settings { get; }

    /// <summary>Whether a runner should finish one instance before the next, since it is costly to load.</summary>
    bool IsCostlyToSwitch { get; }

    /// <summary>What starting a run costs beyond its recorded cost.</summary>
    double Overhead { get; }

    /// <summary>What its runs report to a watcher.</summary>
    IReadOnlyList<string> Features => [];

    Lineage LineageOf(int instance);

    /// <summary>Makes one job's runs, on whichever instance <paramref name="instanceOf"/> gives for a trial.</summary>
    IRunner<bool> CreateRunner(Func<Trial, int> instanceOf);
}
