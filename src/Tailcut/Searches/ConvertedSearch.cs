namespace Tailcut;

/// <summary>A search with the runs of another, and answers of another kind.</summary>
/// <param name="inner">Makes the runs.</param>
/// <param name="convert">Is also given the missing answer of a run that is not solved.</param>
internal sealed class ConvertedSearch<TInner, T>(ISearch<TInner> inner, Func<TInner?, T?> convert)
    : WrappingSearch(inner), ISearch<T>
{
    public IRunner<T> CreateRunner(int solver) => new Runner(inner.CreateRunner(solver), convert);

    private sealed class Runner(IRunner<TInner> runner, Func<TInner?, T?> convert) : IRunner<T>
    {
        public async ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop)
        {
            Ending<TInner> ending = await runner.RunAsync(trial, stop).ConfigureAwait(false);
            return ending.With(convert(ending.Answer));
        }

        public void Dispose() => runner.Dispose();
    }
}
