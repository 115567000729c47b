using Tailcut.Solvers.Constraints.Optimising;

namespace Tailcut.Solvers.Constraints.Neighbourhoods;

/// <summary>
/// One way to restart from the current solution, as a member of a portfolio. Each run frees some variables and
/// searches them. It frees more after a run that was exhausted and fewer after one that was cut off, and its cutoff
/// grows while it finds nothing.
/// </summary>
internal sealed class Neighbourhood(LargeNeighbourhoodSearch owner, DecisionGroup group, Selection selection)
    : SelfRunningSearch<ConstraintAnswer>(CostUnit.Conflicts)
{
    private const double FirstSize = 12;
    private const double FirstCutoff = 100;
    private const double CutoffGrowth = 1.01;
    private const double MaxCutoff = 20_000;

    private double _size = FirstSize;
    private double _cutoff = FirstCutoff;
    private long _runs;
    private long _work;

    /// <summary>The part of the group to free, if the model settles that.</summary>
    public double? FixedFraction { get; init; }

    public required AdaptiveShare Share { get; init; }

    public override Ending<ConstraintAnswer> Run(in Trial trial, CancellationToken stop)
    {
        long workBefore = owner.Work;
        int[] variables = group.Arrange(owner.Current);
        _size = Math.Clamp(FixedFraction * variables.Length ?? _size, 1, Math.Max(1, variables.Length));
        HashSet<int> freed = variables is [] ? [] : [.. Select(variables).Distinct().Take((int)Math.Ceiling(_size))];
        (long conflicts, bool isExhausted, bool hasImproved) =
            owner.Search(Array.FindAll(variables, x => !freed.Contains(x)), freed, group.KeepsOrder, _cutoff, stop);

        double step = 1 + Math.Max(0.05, 1 / Math.Sqrt(++_runs));
        _size = isExhausted ? _size * step : _size / step;
        _cutoff = Math.Clamp(hasImproved ? _cutoff / 1.2 : _cutoff * CutoffGrowth, FirstCutoff, MaxCutoff);
        Share.Book(_work += owner.Work - workBefore, hasImproved);
        return owner.Solutions.Verdict() is { } answer
            ? new(Outcome.Solved, conflicts + 1, answer)
            : new(Outcome.CutOff, conflicts + 1);
    }

    /// <summary>The variables in the order in which they are freed. Some may come twice, or not at all.</summary>
    private IEnumerable<int> Select(int[] variables)
    {
        SeededRandom random = owner.Random;
        switch (selection)
        {
            case Selection.Runs:
                int[] starts = [.. Enumerable.Range(0, 1 + random.Next(3)).Select(_ => random.Next(variables.Length))];
                return Enumerable.Range(0, variables.Length)
                    .SelectMany(offset => starts.Select(start => variables[(start + offset) % variables.Length]));
            case Selection.Connected or Selection.Costly:
                int centre = (selection == Selection.Costly ? owner.DrawCostlyTerm() : null)
                    ?? variables[random.Next(variables.Length)];
                return owner.Around(centre).Where(variables.ToHashSet().Contains).Concat(Shuffled(variables));
            case Selection.SameValue:
                return Shuffled(variables).GroupBy(x => owner.Current[x]).SelectMany(same => same);
            default:
                return Shuffled(variables);
        }
    }

    private int[] Shuffled(int[] variables)
    {
        int[] copy = [.. variables];
        owner.Random.Shuffle<int>(copy);
        return copy;
    }
}
