namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Makes each run with a new solver, so that its cost depends on its seed alone.</summary>
internal sealed class IndependentRunner(Formula formula, Tuning tuning) : IRunner<SatAnswer>
{
    public ValueTask<Ending<SatAnswer>> RunAsync(Trial trial, CancellationToken stop)
    {
        var solver = new SatSolver(formula, trial.Seed, tuning);
        SatAnswer? answer = null;
        try
        {
            // Only the conflict after the cutoff shows that a run needs more.
            answer = solver.TrySolve((long)Math.Min(trial.Cutoff + 1, long.MaxValue / 2), [], stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A stopped run is one that was cut off.
        }

        return new(answer is null
            ? new Ending<SatAnswer>(Outcome.CutOff, Math.Min(solver.Conflicts, trial.Cutoff))
            : new Ending<SatAnswer>(Outcome.Solved, solver.Conflicts, ModelChecker.Checked(formula, answer)));
    }

    public void Dispose()
    {
    }
}
