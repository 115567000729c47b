namespace Tailcut;

/// <summary>A search that serves one job and keeps what it learns, so it is its own runner.</summary>
internal abstract class SelfRunningSearch<T>(CostUnit unit) : ISearch<T>, IRunner<T>
{
    public CostUnit Unit => unit;

    public bool RunsAreIndependent => false;

    public virtual IReadOnlyList<string> Features => [];

    public IRunner<T> CreateRunner(int solver) => this;

    public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop) => new(Run(trial, stop));

    public abstract Ending<T> Run(in Trial trial, CancellationToken stop);

    public void Dispose()
    {
    }
}
