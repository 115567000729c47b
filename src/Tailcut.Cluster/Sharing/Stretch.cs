namespace Tailcut.Cluster;

/// <summary>Consecutive places of a sample's plan, which one worker claims together.</summary>
internal readonly record struct Stretch(long First, long Count)
{
    public IEnumerable<long> Places => Enumerable.Sequence(First, First + Count - 1, 1);

    /// <summary>The runs that are due, in stretches of at most this length.</summary>
    public static IEnumerable<Stretch> Of(SamplePlan plan, long longest)
    {
        (long first, long count, long due) = (0, 0, plan.Due);
        foreach (long place in plan.Remaining().TakeWhile(_ => due-- > 0))
        {
            if (count > 0 && (count == longest || place != first + count))
            {
                yield return new Stretch(first, count);
                count = 0;
            }

            (first, count) = (count == 0 ? place : first, count + 1);
        }

        yield return new Stretch(first, count);
    }

    public static Stretch Parse(string text) =>
        new(Cells.Number<long>(text.Split(' ')[0]), Cells.Number<long>(text.Split(' ')[1]));

    public override string ToString() => $"{First} {Count}";
}
