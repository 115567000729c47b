namespace Tailcut;

/// <summary>A policy whose cutoffs are settled in advance.</summary>
internal sealed class SequencePolicy(string name, Func<CostUnit, IEnumerable<double>> cutoffs) : Policy
{
    internal override bool IsSchedule => true;

    public override Scheduler Start(PolicyContext context) => new ListedSteps(cutoffs(context.Search.Unit));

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

    public override Step Next(int job)
    {
        _steps.MoveNext();
        return _steps.Current;
    }
}
