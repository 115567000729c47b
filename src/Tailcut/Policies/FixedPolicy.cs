namespace Tailcut;

/// <summary>Cuts every run of one solver at one cost.</summary>
internal sealed class FixedPolicy(Cost cutoff, int solver = 0, string? solverName = null) : Policy
{
    public Cost Cutoff => cutoff;

    public string? SolverName => solverName;

    internal override bool IsSchedule => true;

    public override Scheduler Start(PolicyContext context) =>
        new Same(new Step(cutoff.In(context.Search.Unit)) { Solver = solver });

    public override string ToString() => solverName is null ? $"fixed:{cutoff}" : $"fixed:{cutoff} of {solverName}";

    /// <summary>Whether any recorded run is short enough.</summary>
    public bool CanSolve(RecordedInstance instance, CostUnit unit) =>
        instance.Distribution(solver).SolvedBy(unit.RoundUp(cutoff.In(unit))) > 0;

    private sealed class Same(Step step) : Scheduler
    {
        public override Step Next(int job) => step;
    }
}
