using static System.FormattableString;

namespace Tailcut;

/// <summary>Follows a learned schedule. All jobs draw from it in turn.</summary>
/// <param name="name">Its file.</param>
/// <param name="unit">What its cutoffs count.</param>
/// <param name="schedule">Its moves name solvers by their place in <paramref name="solvers"/>.</param>
/// <param name="solvers">Empty if it names none.</param>
internal sealed class SchedulePolicy(string name, CostUnit unit, Schedule schedule, IReadOnlyList<string> solvers)
    : Policy
{
    public override IReadOnlyList<string> Solvers => solvers;

    internal override bool IsSchedule => true;

    public override Scheduler Start(PolicyContext context)
    {
        RequireFit(context.Search);
        int[] places = PlacesIn(context.Search);
        double runs = schedule.Blocks.Sum(block => (double)block.Runs);
        context.Explain?.Invoke($"The cutoffs come from {name}. "
            + Invariant($"After its {runs:N0} runs, each is {schedule.Growth} times the longest before."));
        return new ListedSteps(schedule.Moves().Select(move => new Step(move.Cutoff) { Solver = places[move.Solver] }));
    }

    public override string ToString() => name;

    internal override InputException? Objection(ISearch search) =>
        PolicyFile.ObjectionToUnit(name, unit, search) ?? ObjectionToSolvers(search);

    private InputException? ObjectionToSolvers(ISearch search)
    {
        string offered = search.Solvers.Count == 0 ? "no named solvers" : $"only {string.Join(", ", search.Solvers)}";
        return Array.IndexOf(PlacesIn(search), -1) is >= 0 and var missing
            ? new(name, $"it uses the solver '{solvers[missing]}', but this search has {offered}.")
            : null;
    }

    /// <summary>Where each of its solvers stands among the search's; −1 if it does not.</summary>
    private int[] PlacesIn(ISearch search) => solvers.Count == 0 || (solvers.Count == 1 && search.Solvers.Count == 0)
        ? [0]
        : [.. solvers.Select(solver => search.Solvers.ToList().IndexOf(solver))];
}
