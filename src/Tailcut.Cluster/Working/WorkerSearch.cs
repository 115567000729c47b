namespace Tailcut.Cluster;

/// <summary>A search as a worker runs it: with each run in the journal while it goes on.</summary>
internal sealed class WorkerSearch<T>(ISearch<T> inner, RunJournal journal) : WrappingSearch<T>(inner)
{
    /// <summary>Sees each answer that is better than those before it.</summary>
    public Action<T, Run>? OnBest { get; init; }

    public override IRunner<T> CreateRunner(int solver) =>
        new Runner(this, Inner.CreateRunner(solver), Solvers.Count > 0 ? Solvers[solver] : null);

    public override void NoteBest(T answer, in Run run) => OnBest?.Invoke(answer, run);

    private async ValueTask<Ending<T>> RunAsync(IRunner<T> runner, string? solver, Trial trial, CancellationToken stop)
    {
        journal.Begin(trial, solver);
        Ending<T> ending = await runner.RunAsync(trial, stop).ConfigureAwait(false);
        journal.Halt(ending.Cost, isShared: ending.Why.Kind == EndKind.Shared);
        return ending;
    }

    private sealed class Runner(WorkerSearch<T> search, IRunner<T> runner, string? solver) : IRunner<T>
    {
        public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop) =>
            search.RunAsync(runner, solver, trial, stop);

        public void Dispose() => runner.Dispose();
    }
}
