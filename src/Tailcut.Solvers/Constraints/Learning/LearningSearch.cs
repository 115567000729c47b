using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// The learning engine as a search. The first job keeps to the order that was asked for, and has plain backtracking by
/// its side. Further jobs search freely, each in its own way, and all share the best solution. A free search
/// also has <see cref="SideSearches"/>, which find better solutions and bounds.
/// </summary>
internal sealed class LearningSearch(ConstraintSolver owner, Strategy? asked, ConstraintOptions options)
    : ISearch<ConstraintAnswer>
{
    // The opening must cost a very large problem no more for each node than a small one.
    private const int OpeningCandidates = 512;

    // Setting the learning engine up takes time for each variable, so the opening grows with their number above this.
    private const double OpeningVariables = 1500;

    // The conflicts of one turn. Between turns an engine learns of the solutions that other members and jobs found.
    private const double Turn = 200;

    // The work of a free engine for each unit of the ordered engine's.
    private const double FreeShare = 4;

    private const double FirstSolutionShare = 0.5;

    private int _jobs;

    public CostUnit Unit => CostUnit.Conflicts;

    public bool RunsAreIndependent => false;

    public IReadOnlyList<string> Features => Sat.Cdcl.Engine.Features;

    public Policy DefaultPolicy => asked is null || options.Jobs > 1 ? Policy.Glue
        : asked.IsRandom ? Policy.Luby(100)
        : Policy.None;

    public IRunner<ConstraintAnswer> CreateRunner(int solver)
    {
        int job = Interlocked.Increment(ref _jobs) - 1;
        Statement statement = owner.Solutions.Statement;
        Strategy order = asked ?? (statement.Phases.Count > 0
            ? Strategy.Stated(statement, options)
            : Strategy.Free(statement, options, VarOrder.DomOverWdeg) with { MaxCompared = OpeningCandidates });
        bool isOrdered = job == 0 && asked is not null;

        bool isHinted = statement.Hints.Count > 0;
        long opening = job > 0 || isHinted ? 0
            : (long)(options.Opening * Math.Max(1, statement.VariableCount / OpeningVariables));
        var plain = new PlainSearch(owner.CreateTree(order), owner.Solutions, opening) { IsFree = !isOrdered };
        LazyClauseSearch learning = isOrdered
            ? CreateOrdered(plain, order)
            : new(owner.Solutions, owner.CreateEffort(), seed => CreateChannel(
                plain, Strategy.None, options.Tuning.ForWorker(asked is null ? job : job - 1), seed))
            {
                Aspiration = new(),
                FollowsOthers = true,
                SlackTerms = () => owner.Terms?.Slack ?? [],
            };

        // With no order to follow and no propagator to explain, learning costs so little that it gets all the work.
        double share = job > 0 ? 0 : isOrdered ? options.PlainShare : options.PlainShare / 3;

        // The order that a model gives is often the quickest way to a first solution, unless there are hints.
        bool seeksFirst = job == 0 && !isOrdered && statement is { Objective: not null, Phases.Count: > 0 };
        double PlainShare() => owner.Best is null && (isHinted || seeksFirst) ? (isHinted ? 0 : FirstSolutionShare)
            : isOrdered || learning.Channel?.IsAllClauses != true ? plain.Share(share, learning.Work)
            : 0;

        return new PortfolioRunner<ConstraintAnswer>([
            new(learning)
            {
                Turn = statement.Objective is null ? Turn : SideSearch.FirstTurn,
                TurnGrowth = statement.Objective is null ? 0 : SideSearch.TurnGrowth,
                Resumes = true,
                Work = () => learning.Work,
            },
            new(plain)
            {
                Turn = Turn,
                Resumes = true,
                Work = () => plain.Work,
                Share = PlainShare,
                Policy = order.IsRandom && owner.Solutions.WantsOne ? Policy.Luby(100) : Policy.None,
            },
            .. isOrdered && MayIgnore(order) ? [CreateFree(plain, learning)] : (PortfolioMember<ConstraintAnswer>[])[],
            .. owner.Solutions.Enumerates ? [] : SideMembers(new(owner, options, plain, learning), job, isOrdered),
        ]);
    }

    // With several jobs, the odd ones are mostly for neighbourhoods, and the first free one has the other searches.
    private IEnumerable<PortfolioMember<ConstraintAnswer>> SideMembers(SideSearches sides, int job, bool isOrdered)
    {
        Statement statement = owner.Solutions.Statement;
        if (statement.Objective is not null && (!isOrdered || statement.Relaxations.Count > 0))
        {
            yield return sides.Neighbourhoods(options.Jobs == 1 ? 1 : job % 2 == 1 ? 4 : 0.2, isFree: !isOrdered);
        }

        if (job == (asked is null ? 0 : 1))
        {
            yield return sides.Jumps();
            yield return sides.Relaxation();
            yield return sides.Cores();
        }
    }

    private Channel CreateChannel(PlainSearch plain, Strategy order, Tuning tuning, int seed)
    {
        Statement statement = owner.Solutions.Statement;
        Network network = Network.ForLearning(owner.Core, plain.RootDomains!);
        return new Channel(network, new(network.Store, order), statement.Objective, seed, tuning, new()
        {
            Preferred = owner.Preferred,
            Hints = [.. statement.Hints.Select(hint => (hint.Key.Index, hint.Value))],
            Shared = owner.Shared,
        });
    }

    private LazyClauseSearch CreateOrdered(PlainSearch plain, Strategy order)
    {
        // A random order does not name one tree, so its ties may be broken in any way.
        bool steersTies = order.IsRandom && !order.WeighsFailures && options is { Noise: null, NoiseRank: null };
        order = order with { BreaksTiesByConflicts = steersTies };
        return new(owner.Solutions, owner.CreateEffort(), seed =>
            CreateChannel(plain, order, Ordered(options.Tuning), seed))
        {
            IsWatched = options.Jobs == 1 || order.IsRandom,
        };
    }

    /// <summary>
    /// A second engine that follows no order, so it may eliminate variables. It stays in the stable mode, which finds
    /// models, and it waits until the ordered engine has had a fair try.
    /// </summary>
    private PortfolioMember<ConstraintAnswer> CreateFree(PlainSearch plain, LazyClauseSearch ordered)
    {
        Tuning stable = options.Tuning with { StartsStable = true, FirstModeConflicts = int.MaxValue };
        var free = new LazyClauseSearch(owner.Solutions, owner.CreateEffort(), seed =>
        {
            // The first decisions are random, so that another seed gives another solution.
            Channel channel = CreateChannel(plain, Strategy.None, stable, seed);
            channel.Engine.StartRandomDecisions();
            return channel;
        });
        return new(free)
        {
            Turn = Turn,
            Resumes = true,
            Work = () => free.Work,
            Share = () => ordered.Channel is { IsAllClauses: true, Engine.Conflicts: var conflicts }
                && conflicts >= options.ConflictsBeforeFreeSearch ? FreeShare : 0,
            Policy = Policy.Luby(1024),
        };
    }

    // If an order draws every value at random, it might have found any solution, so a free search may find one for it.
    // Further jobs search freely already, and an order that the options name is always kept to.
    private bool MayIgnore(Strategy order) => order.DrawsEveryValue && owner.Solutions.WantsOne
        && owner.Solutions.Statement.Objective is null && options is { Jobs: 1, Branching: null };

    // With its decisions given, the engine has no use for modes, and each simplification would be a restart.
    private static Tuning Ordered(Tuning tuning) => tuning with
    {
        ReusesTrail = false,
        StartsStable = false,
        FirstModeConflicts = int.MaxValue,
        PassesBeforeFirstRound = double.PositiveInfinity,
    };
}
