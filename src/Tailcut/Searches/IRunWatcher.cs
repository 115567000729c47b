namespace Tailcut;

/// <summary>A policy's eye on one run.</summary>
public interface IRunWatcher
{
    /// <summary>Called on the run's own thread as it goes. True cuts the run off.</summary>
    /// <param name="cost">The run's cost so far.</param>
    /// <param name="features">The current values of <see cref="ISearch.Features"/>.</param>
    bool ShouldCut(double cost, ReadOnlySpan<double> features);
}
