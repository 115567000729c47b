namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Makes each run with a new solver, so that its cost depends on its seed alone.</summary>
internal sealed class IndependentRunner(Renumbering problem, Tuning tuning)
    : SelfRunningSearch<SatAnswer>(CostUnit.Conflicts)
{
    public override Ending<SatAnswer> Run(in Trial trial, CancellationToken stop)
    {
        var solver = new SatSolver(problem.Formula, trial.Seed, tuning);

        // Only the conflict after the cutoff shows that a run needs more.
        SatAnswer? answer = solver.TrySolveUntilStopped((long)Math.Min(trial.Cutoff + 1, long.MaxValue / 2), stop);
        return answer is null
            ? new Ending<SatAnswer>(Outcome.CutOff, Math.Min(solver.Conflicts, trial.Cutoff))
            : new Ending<SatAnswer>(Outcome.Solved, solver.Conflicts, problem.Restore(answer));
    }
}
