namespace Tailcut.Cluster;

/// <summary>A search as a worker runs it: with each run in the journal while it goes on.</summary>
internal sealed class WorkerSearch<T>(ISearch<T> inner, RunJournal journal) : WrappingSearch<T>(inner)
{
    private readonly BestAnswer<T> _best = new(inner.IsBetter);

    /// <summary>Sees each answer that is better than those before it.</summary>
    public Action<T, Run>? OnBest { get; init; }

    public override IRunner<T> CreateRunner(int solver) =>
        new Runner(this, Inner.CreateRunner(solver), Solvers.Count > 0 ? Solvers[solver] : null);

    private async ValueTask<Ending<T>> RunAsync(IRunner<T> runner, string? solver, Trial trial, CancellationToken stop)
    {
        journal.Begin(trial, solver);
        Ending<T> ending = await runner.RunAsync(trial, stop).ConfigureAwait(false);
        journal.Halt(ending.Cost, isShared: ending.Why.Kind == EndKind.Shared);
        var run = new Run(ending.Cost, ending.Outcome) { Attempt = trial.Attempt, Seed = trial.Seed, Solver = solver };
        if (ending.Outcome == Outcome.Solved && _best.Offer(ending.Answer!, run))
        {
            OnBest?.Invoke(ending.Answer!, run);
        }

        return ending;
    }

    private sealed class Runner(WorkerSearch<T> search, IRunner<T> runner, string? solver) : IRunner<T>
    {
        public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop) =>
            search.RunAsync(runner, solver, trial, stop);

        public void Dispose() => runner.Dispose();
    }
}
