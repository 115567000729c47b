namespace Tailcut.Cluster;

/// <summary>A search as a worker runs it: with each run in the journal, and none mistaken for its job's end.</summary>
internal sealed class WorkerSearch<T>(ISearch<T> inner, RunJournal journal, CancellationToken interrupt)
    : WrappingSearch<T>(inner)
{
    private const double LongestDoubt = 0.3;
    private const double DoubtOfAWinner = 0.1;

    private readonly BestAnswer<T> _best = new(inner.IsBetter);

    /// <summary>Whether the first answer ends the call.</summary>
    public bool IsRace { get; init; }

    /// <summary>Sees each answer that is better than those before it.</summary>
    public Action<T, Run>? OnBest { get; init; }

    public override IRunner<T> CreateRunner(int solver) =>
        new Runner(this, Inner.CreateRunner(solver), Solvers.Count > 0 ? Solvers[solver] : null);

    private async ValueTask<Ending<T>> RunAsync(IRunner<T> runner, string? solver, Trial trial, CancellationToken stop)
    {
        journal.Begin(trial, solver);
        Ending<T> ending = await runner.RunAsync(trial, stop).ConfigureAwait(false);
        journal.Halt(ending.Cost, isShared: ending.Why.Kind == EndKind.Shared);
        if (Unit.IsTime && ending.Outcome != Outcome.CutOff && WasEndedBySlurm(ending))
        {
            if (ending.Outcome == Outcome.Solved)
            {
                Discard(ending.Answer!);
            }

            return new Ending<T>(Outcome.CutOff, ending.Cost) { Why = EndKind.Interrupt };
        }

        var run = new Run(ending.Cost, ending.Outcome) { Attempt = trial.Attempt, Seed = trial.Seed, Solver = solver };
        if (ending.Outcome == Outcome.Solved && _best.Offer(ending.Answer!, run))
        {
            OnBest?.Invoke(ending.Answer!, run);
        }

        return ending;
    }

    /// <summary>
    /// Slurm signals all of a job's processes, so a command can die, or even exit with 0, just before its worker hears.
    /// The worker therefore listens for a moment: for longer, the more suspect the ending is and the more hangs on it.
    /// </summary>
    private bool WasEndedBySlurm(in Ending<T> ending)
    {
        bool isSuspect = ending.Why is (EndKind.Signal, 15 or 9) or (EndKind.Exit, 128 + 15 or 128 + 9);
        double seconds = isSuspect ? LongestDoubt
            : Math.Clamp(
                ending.Cost / 50, IsRace && ending.Outcome == Outcome.Solved ? DoubtOfAWinner : 0, LongestDoubt);
        return interrupt.WaitHandle.WaitOne((int)(1000 * seconds));
    }

    private sealed class Runner(WorkerSearch<T> search, IRunner<T> runner, string? solver) : IRunner<T>
    {
        public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop) =>
            search.RunAsync(runner, solver, trial, stop);

        public void Dispose() => runner.Dispose();
    }
}
