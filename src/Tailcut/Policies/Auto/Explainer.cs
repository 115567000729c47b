using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Tailcut.Adaptive;

/// <summary>Says in a few lines why <c>auto</c> chose its cutoffs.</summary>
internal sealed class Explainer(PolicyContext context)
{
    private const int MaxDecisions = 8;

    private readonly HashSet<string> _told = [];
    private double _lowest = double.PositiveInfinity;
    private double _highest;
    private int _decisions;

    public void Introduce(Belief belief, bool isTrivial)
    {
        int calls = belief.Memory.Calls.Count;
        Say(calls > 0
            ? Invariant($"From {calls} earlier call{(calls == 1 ? "" : "s")} of this family, ")
                + Invariant($"the chance that restarts save a third or more is {belief.ChanceThatRestartsHelp():0%}.")
            : context.Expected is { } expected
            ? $"No history yet, so cutoffs start near the expected {Amount(expected)}."
            : $"No history yet, so cutoffs start at {Amount(belief.Shortest)} or more. "
                + "Short runs, in case some seeds are lucky, alternate with ever longer ones, in case none is.");
        if (calls > 0 && isTrivial)
        {
            Say($"No run has lasted {Amount(belief.Shortest)} yet, so none is cut before that.");
        }

        if (context.Search.Overhead > 0)
        {
            Say($"Each attempt is charged {Amount(context.Search.Overhead)} for starting.");
        }
    }

    public void Jobs(bool keepsOneUncut)
    {
        if (context.Jobs > 1)
        {
            Say(keepsOneUncut
                ? "One job's attempt is never cut, in case restarts do not help."
                : "Every job restarts: the history shows that an uncut attempt would be wasted.");
        }
    }

    public void Suspends() =>
        Say("Attempt 1 is suspended, never dropped, and short runs get at most as much effort as it does.");

    public void Pauses(double headStart) => Say("The first attempt is paused, never killed. " + (headStart > 0
        ? $"Restarts have paid before, so fresh attempts may take the first {Amount(headStart)}, and later a third."
        : "Fresh attempts get under a third of the time."));

    /// <summary>Tells of the first cutoff, and of each later one that lies well outside those before it.</summary>
    public void Decided(in Step step, in Prospect prospect, double spent)
    {
        if ((step.Cutoff < 3 * _highest && step.Cutoff > _lowest / 3) || ++_decisions > MaxDecisions)
        {
            return;
        }

        (_lowest, _highest) = (Math.Min(_lowest, step.Cutoff), Math.Max(_highest, step.Cutoff));
        string solver = context.Search.Solvers.Count > 1 ? $" for {context.Search.Solvers[step.Solver]}" : "";
        string opening = spent == 0 ? "Cutoff" : $"After {Amount(spent)} in all, cutoff";
        Say($"{opening} {Amount(step.Cutoff)}{solver}: "
            + Invariant($"it wastes least per success, with a {prospect.Chance:0.#%} chance of one."));
    }

    public void Experiments(double cutoff, bool isShorter) => SayOnce(isShorter
        ? $"First some runs of {Amount(cutoff)} or less, to learn for later calls whether a rare seed is that quick."
        : $"First one run of {Amount(cutoff)}, to learn for later calls whether waiting would be cheaper.");

    public void Proves(TreeEstimate estimate) =>
        SayOnce($"Attempt 1 has a tree of about {estimate.Size} nodes, which it can exhaust, so short runs give way"
            + (context.Jobs > 1 ? " and all jobs share that tree." : " to it."));

    public void CannotPause(string why) =>
        SayOnce($"The attempt cannot be paused safely ({why}), so attempts are restarted instead.");

    public void Anytime(double first) => Say($"Several seeds get {Amount(first)} or more, and are then paused. "
        + "The leader gets most of the time while it improves, and other seeds do once it has stopped.");

    public void GoesOnAlone(string why) =>
        SayOnce($"An attempt cannot be paused safely ({why}), so the best one so far goes on alone.");

    public void Forgets() => Say("This call is taking longer than the history foretold, so the history is set aside.");

    public void StopsCutting(string limit) =>
        SayOnce($"From here on attempts are not cut, so that cuts do not use up the call's {limit}.");

    private void SayOnce(string line, [CallerMemberName] string topic = "")
    {
        if (_told.Add(topic))
        {
            Say(line);
        }
    }

    private void Say(string line) => context.Explain!(line);

    private string Amount(double cost) => context.Call.Unit.IsWhole ? Invariant($"{cost:#,0.#} {context.Call.Unit}")
        : cost < 1 ? Invariant($"{cost * 1000:0.#} ms")
        : Invariant($"{cost:#,0.#} s");
}
