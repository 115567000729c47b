namespace Tailcut;

/// <summary>A policy whose cutoffs are settled in advance. All jobs draw from one sequence.</summary>
internal sealed class SequencePolicy(string name, Func<CostUnit, IEnumerable<double>> cutoffs) : Policy
{
    public override Scheduler Start(PolicyContext context) => new Reader(cutoffs(context.Search.Unit).GetEnumerator());

    public override string ToString() => name;

    private sealed class Reader(IEnumerator<double> cutoffs) : Scheduler
    {
        public override Step Next(int job)
        {
            cutoffs.MoveNext();
            return new Step(cutoffs.Current);
        }
    }
}
