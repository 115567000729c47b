namespace Tailcut;

/// <summary>What a policy wants a job to do next.</summary>
/// <param name="Cutoff">
/// Above 0, and infinite for none. It bounds the run's whole cost, also when the run is resumed. The driver rounds it
/// up where cost is counted.
/// </param>
public readonly record struct Step(double Cutoff)
{
    /// <summary>An index into <see cref="ISearch.Solvers"/>.</summary>
    public int Solver { get; init; }

    /// <summary>
    /// 0 drops the run at its cutoff. Any other number suspends it there, and a later step with that number resumes it.
    /// This needs <see cref="ISearch.CanResume"/>, and one job at a time in a slot.
    /// </summary>
    public int Slot { get; init; }

    /// <summary>
    /// A known seed to repeat, or 0 for a new one. A repeat is not a sample, so no history records it.
    /// </summary>
    public int Seed { get; init; }

    /// <summary>Sees the run's progress, and may cut it early.</summary>
    public IRunWatcher? Watcher { get; init; }

    /// <summary>Takes estimates of the run's tree, if it has one.</summary>
    internal TreeGauge? Gauge { get; init; }

    /// <summary>
    /// No run: the job waits until another ends a step, and then asks again. One job must always work.
    /// </summary>
    internal static Step Rest => new(0) { IsRest = true };

    /// <summary>No run, and the job ends. Runs that are under way go on.</summary>
    internal static Step Quit => new(0) { IsRest = true, IsQuit = true };

    internal bool IsRest { get; private init; }

    internal bool IsQuit { get; private init; }

    /// <summary>How many resting jobs lend the run their thread.</summary>
    internal int Helpers { get; init; }

    /// <summary>Whether to drop the run that is suspended in the slot, and start another there.</summary>
    internal bool StartsOver { get; init; }
}
