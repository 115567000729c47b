using Tailcut.Solvers.Constraints.Neighbourhoods;
using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Relaxing;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Member = Tailcut.PortfolioMember<Tailcut.Solvers.Constraints.ConstraintAnswer>;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>The searches that share one job with its complete search, and their shares of the work.</summary>
internal sealed class SideSearches(
    ConstraintSolver owner, ConstraintOptions options, PlainSearch plain, LazyClauseSearch complete)
{
    // A relaxation is too weak if it leaves out more of the constraints, and too slow with more entries.
    private const double MaxOmitted = 0.3;
    private const int MaxEntries = 1_000_000;

    private readonly SolutionPool _solutions = owner.Solutions;

    // About the work of setting up one more engine.
    private readonly double _setup = 50_000 * (1 + (owner.Core.Constraints.Count / 1000.0));

    private double Patience => 100 * _setup;

    private Domain[] Domains => plain.RootDomains!;

    private LinearRows Rows => field ??= new LinearRows(owner.Core, Domains);

    private bool HasSolution => _solutions.Best is not null;

    private bool IsSum => owner.Terms?.Terms.Length > 1;

    private bool IsMostlyLinear { get; } =
        owner.Core.Constraints.Exists(it => it is Constraint.Linear { Relation: not Relation.NotEqual })
        && owner.Core.Constraints.Count(it => it is not (Constraint.Clause or Constraint.Linear))
            <= (owner.Solutions.Statement.Objective is null ? 0 : MaxOmitted * owner.Core.Constraints.Count);

    /// <param name="weight">Scales its share.</param>
    /// <param name="isFree">Whether it may use neighbourhoods that the model does not ask for.</param>
    public Member Neighbourhoods(double weight, bool isFree)
    {
        // A single term, such as a makespan, is soon proved if at all. A sum seldom is, so its share stays high.
        var share = new AdaptiveShare(weight * (IsSum ? 8 : 3), weight * (IsSum ? 2 : 0.3), Patience);
        return Add(share, Policy.None, () => HasSolution, seed =>
        {
            var search = new LargeNeighbourhoodSearch(owner, Domains, options.IsDeterministic ? 0 : seed, isFree);
            return (search, () => search.Work);
        });
    }

    public Member Cores() => Add(new(1.5, 0.1, Patience), Policy.Luby(200), () => HasSolution && IsSum, _ =>
    {
        var search = new CoreGuidedSearch(
            _solutions, owner.CreateEffort(),
            seed =>
                CreateChannel(Network.ForLearning(owner.Core, Domains), seed, new() { Assumed = owner.Terms!.Terms }),
            owner.Terms!);
        return (search, () => search.Work);
    });

    // Where every constraint is a plain row, the relaxation is the whole problem but for whole numbers.
    public Member Relaxation()
    {
        bool isExact = owner.Core.Constraints.TrueForAll(it => it is Constraint.Linear { When: null });
        var share = new AdaptiveShare(most: isExact ? 6 : 2, least: isExact ? 1 : 0.15, Patience);
        return Add(share, Policy.Luby(200), () => IsMostlyLinear, _ => CreateRelaxedSearch());
    }

    public Member Jumps() => Add(new(1, 0.1, Patience), Policy.Luby(20_000), () => !HasSolution && IsMostlyLinear, _ =>
    {
        var search =
            Rows.Omitted > 0 ? null : new FeasibilityJump(_solutions, [.. Rows.Rows], Domains, owner.Preferred);
        return search is null ? null : (search, () => search.Work);
    });

    private Member Add(
        AdaptiveShare share, Policy policy, Func<bool> isReady,
        Func<int, (ISearch<ConstraintAnswer>, Func<long>)?> create) =>
        new SideSearch(_solutions, share, create).AsMember(
            policy, () => complete.Channel is not null && isReady(),
            () => complete.Work + (options.SideDelay * _setup));

    private (ISearch<ConstraintAnswer>, Func<long>)? CreateRelaxedSearch()
    {
        ObjectiveTerms? terms = owner.Terms;
        Row[] rows = [.. Rows.Rows.Where(row => terms?.Definitions.Contains(row.Source) != true)];
        if (!Array.Exists(rows, row => row.Terms.Length > 2) || rows.Sum(row => row.Terms.Length) > MaxEntries
            || Rows.Omitted > MaxOmitted * owner.Core.Constraints.Count)
        {
            return null;
        }

        var search = new LazyClauseSearch(_solutions, owner.CreateEffort(), seed => CreateRelaxed(rows, seed))
        {
            // One dive may solve thousands of relaxations and meet no conflict.
            WorkPerTurn = (long)_setup,
        };
        return (search, () => search.Work);
    }

    private Channel CreateRelaxed(Row[] rows, int seed)
    {
        Term[] digits = _solutions.Statement.Objective is not { } goal ? []
            : [.. goal.Digits.Select(x => new Term(goal.Sign * (x == goal.High ? Statement.Radix : 1), x.Index))];
        LinearRelaxation? relaxation = null;
        Network network = Network.ForLearning(owner.Core, Domains, store =>
            relaxation =
                new LinearRelaxation(store, rows, owner.Terms?.Terms ?? [], digits, owner.Terms?.Constant ?? 0));
        return CreateChannel(network, seed, new() { Relaxation = relaxation });
    }

    private Channel CreateChannel(Network network, int seed, ChannelOptions steering) => new(
        network, new Chooser(network.Store, Strategy.None), _solutions.Statement.Objective, seed, options.Tuning,
        steering with { Preferred = owner.Preferred, Shared = owner.Shared });
}
