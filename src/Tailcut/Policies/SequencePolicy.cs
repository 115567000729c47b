namespace Tailcut;

/// <summary>A policy whose cutoffs are settled in advance.</summary>
internal sealed class SequencePolicy(string name, Func<CostUnit, IEnumerable<double>> cutoffs) : Policy
{
    internal override bool IsSchedule => true;

    public override Scheduler Start(PolicyContext context) =>
        ListedSteps.InTurns(cutoffs(context.Search.Unit), context.Search);

    public override string ToString() => name;
}

/// <summary>Hands out an endless list of steps. All jobs draw from the one list.</summary>
internal sealed class ListedSteps(IEnumerable<Step> steps) : Scheduler
{
    private readonly IEnumerator<Step> _steps = steps.GetEnumerator();

    public ListedSteps(IEnumerable<double> cutoffs, int solver = 0)
        : this(cutoffs.Select(cutoff => new Step(cutoff) { Solver = solver }))
    {
    }

    /// <summary>Gives each cutoff to each of the search's solvers in turn.</summary>
    public static ListedSteps InTurns(IEnumerable<double> cutoffs, ISearch search) => search.Solvers.Count <= 1
        ? new ListedSteps(cutoffs)
        : new ListedSteps(cutoffs.SelectMany(
            cutoff => search.Solvers.Select((_, solver) => new Step(cutoff) { Solver = solver })));

    public override Step Next(int job)
    {
        _steps.MoveNext();
        return _steps.Current;
    }
}
