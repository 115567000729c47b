namespace Tailcut.Solvers.Problems;

/// <summary>An optimising engine whose runs each end with the score of the best solution so far.</summary>
internal sealed class ScoredSearch<T>(ISearch<T> inner, Func<RunScore?> score) : WrappingSearch<T>(inner)
{
    public override IRunner<T> CreateRunner(int solver) => new Runner(Inner.CreateRunner(solver), score);

    private sealed class Runner(IRunner<T> runner, Func<RunScore?> score) : IRunner<T>
    {
        public async ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop) =>
            await runner.RunAsync(trial, stop).ConfigureAwait(false) with { Scored = score() };

        public void Dispose() => runner.Dispose();
    }
}
