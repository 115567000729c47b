namespace Tailcut;

/// <summary>Cuts every run at one cost. Unless it names a solver, several take turns.</summary>
internal sealed class FixedPolicy(Cost cutoff, int? solver = null, string? solverName = null) : Policy
{
    public Cost Cutoff => cutoff;

    public string? SolverName => solverName;

    internal override bool IsSchedule => true;

    public override Scheduler Start(PolicyContext context) => solver is null && context.Search.Solvers.Count > 1
        ? ListedSteps.InTurns(Sequences.Constant(cutoff.In(context.Search.Unit)), context.Search)
        : new Same(new Step(cutoff.In(context.Search.Unit)) { Solver = solver ?? 0 });

    public override string ToString() => solverName is null ? $"fixed:{cutoff}" : $"fixed:{cutoff} of {solverName}";

    /// <summary>Whether any recorded run is short enough.</summary>
    public bool CanSolve(RecordedInstance instance, CostUnit unit) =>
        (solver is { } only ? [only] : Enumerable.Range(0, instance.SolverCount))
            .Any(one => instance.Distribution(one).SolvedBy(unit.RoundUp(cutoff.In(unit))) > 0);

    private sealed class Same(Step step) : Scheduler
    {
        public override Step Next(int job) => step;
    }
}
