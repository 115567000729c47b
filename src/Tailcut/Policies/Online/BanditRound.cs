using static System.FormattableString;

namespace Tailcut;

/// <summary>
/// Exp3 over a set of schedules: one is followed for the whole call, and earns the share of the bound that it leaves.
/// </summary>
internal sealed class BanditRound : IOnlineRound
{
    private readonly Exp3 _bandit;
    private readonly int _pick;

    public BanditRound(
        PolicyContext context, double bound, double? winningRun, Policy[]? given, ReadOnlySpan<double> state)
    {
        (string Name, Func<Scheduler> Start)[] arms = given is null
            ? [.. Enumerable.Range(0, Math.Max(1, context.Search.Solvers.Count))
                .SelectMany(solver => Spread(context, bound, winningRun, solver))]
            : [.. given.Select(policy => ($"{policy}", (Func<Scheduler>)(() => policy.Start(context))))];
        _bandit = new Exp3(arms.Length, null, state);
        _pick = _bandit.Pick(new SeededRandom(context.MasterSeed));
        context.Explain?.Invoke(Invariant($"Of {arms.Length} schedules the bandit picked {arms[_pick].Name}, ")
            + Invariant($"with a chance of {_bandit.Chances[_pick]:0%}."));
        Schedule = arms[_pick].Start();
    }

    public Scheduler Schedule { get; }

    public bool IsMeasuring => false;

    public IEnumerable<double> Learn(double loss)
    {
        _bandit.Reward(_pick, 1 - loss);
        return _bandit.State;
    }

    /// <summary>
    /// The cutoffs lie around the cost of a winning run where that is known. They can then be far below the bound, as
    /// they must be if only one run in a hundred is lucky.
    /// </summary>
    private static IEnumerable<(string, Func<Scheduler>)> Spread(
        PolicyContext context, double bound, double? winningRun, int solver)
    {
        double middle = 2 * winningRun ?? bound / 16;
        string of = context.Search.Solvers.Count > 1 ? $" of {context.Search.Solvers[solver]}" : "";
        (string, Func<Scheduler>) Arm(FormattableString name, IEnumerable<double> cutoffs) =>
            (Invariant(name) + of, () => new ListedSteps(cutoffs, solver));
        return
        [
            Arm($"none", Sequences.Constant(double.PositiveInfinity)),
            Arm($"fixed:{4 * middle:G3}", Sequences.Constant(4 * middle)),
            Arm($"fixed:{middle:G3}", Sequences.Constant(middle)),
            Arm($"fixed:{middle / 4:G3}", Sequences.Constant(middle / 4)),
            Arm($"luby:{middle / 16:G3}", Sequences.Luby(middle / 16)),
            Arm($"geometric:{middle / 4:G3}:1.5", Sequences.Geometric(middle / 4, 1.5)),
        ];
    }
}
