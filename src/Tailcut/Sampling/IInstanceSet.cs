namespace Tailcut;

/// <summary>One search on each of several instances: what a sample measures.</summary>
internal interface IInstanceSet : ISearch, IDisposable
{
    /// <summary>The instances, as the log names them. With several commands, each name comes once for each.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>Whatever settles how runs go, apart from the instance. A sample resumes only with the same.</summary>
    string Settings { get; }

    /// <summary>Where there are several commands: the name and settings of the one that runs this entry.</summary>
    (string Solver, string Settings)? CommandOf(int instance) => null;

    /// <summary>Whether a runner should finish one instance before the next, since it is costly to load.</summary>
    bool IsCostlyToSwitch { get; }

    /// <summary>Makes one job's runs, on whichever instance <paramref name="instanceOf"/> gives for a trial.</summary>
    IRunner<bool> CreateRunner(Func<Trial, int> instanceOf);
}

/// <summary>Takes a sample's runs, each numbered by its place in the plan, from 1.</summary>
internal interface ISampleRecorder
{
    void Log(Run run);

    /// <summary>Adds the run to the history, as one of the call with this id.</summary>
    void Remember(string callId, Run run);
}
