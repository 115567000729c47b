namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Makes each run with a new solver, so that its cost depends on its seed alone.</summary>
internal sealed class IndependentRunner(Formula formula, Tuning tuning) : IRunner<SatAnswer>
{
    private SatSolver? _solver;

    public ValueTask<Ending<SatAnswer>> RunAsync(Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed || _solver is null)
        {
            _solver = new SatSolver(formula, trial.Seed, tuning);
        }

        SatAnswer? answer = null;
        try
        {
            answer = _solver.TrySolve((long)Math.Min(trial.Cutoff - _solver.Conflicts, long.MaxValue / 2), [], stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A stopped run is one that was cut off.
        }

        return new(answer is null
            ? new Ending<SatAnswer>(Outcome.CutOff, _solver.Conflicts)
            : new Ending<SatAnswer>(Outcome.Solved, _solver.Conflicts, ModelChecker.Checked(formula, answer)));
    }

    public void Dispose() => _solver = null;
}
