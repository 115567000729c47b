using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> in a call that wants the best answer of so many attempts. Each cut loses one of them, so once the spare
/// ones are used up, only a run that is far longer than any answer took is cut.
/// </summary>
internal sealed class BestOfScheduler : Scheduler
{
    private const int RunsRecalled = 100;

    private readonly Scheduler _usual;
    private readonly double _least;
    private long _spare;
    private double? _longestAnswer;
    private double _longestCut;

    // Null without safeguards. With them, the last attempt is not cut while no run has ever had an answer.
    private long? _attemptsLeft;

    public BestOfScheduler(Scheduler usual, PolicyContext context, long spare)
    {
        (_usual, _least, _spare) = (usual, context.Call.Unit.DefaultCutoff, spare);
        _attemptsLeft = context.Search.NeedsSafeguards ? context.MaxAttempts : null;
        IReadOnlyList<PastRun> past =
            context.History?.Recall(context.Call.Family, context.Call.Unit, RunsRecalled) ?? [];
        _longestAnswer = past.Where(one => one.Run.Outcome == Outcome.Solved)
            .Select(one => (double?)one.Run.Cost).Append(context.Expected).Max();
        context.Explain?.Invoke("A cut would waste one of the attempts, so "
            + (spare > 0 ? "once a tenth of them are cut, " : "")
            + "each gets ten times what any answer took, whatever cutoff is named below.");
    }

    private double Allowance => _longestAnswer is { } longest
        ? BestOfMargin * Math.Max(longest, _least)
        : Math.Max(BestOfFirstCutoff * _least, BestOfMargin * _longestCut);

    public override Step Next(int job)
    {
        Step step = _usual.Next(job);
        return --_attemptsLeft == 0 && _longestAnswer is null ? step with { Cutoff = double.PositiveInfinity }
            : _spare > 0 ? step
            : step with { Cutoff = Math.Max(step.Cutoff, Allowance) };
    }

    public override void Observe(int job, in Run run)
    {
        if (run.Outcome == Outcome.Solved)
        {
            _longestAnswer = Math.Max(_longestAnswer ?? 0, run.Cost);
        }
        else if (run.Outcome == Outcome.CutOff)
        {
            (_spare, _longestCut) = (_spare - 1, Math.Max(_longestCut, run.Cost));
        }

        _usual.Observe(job, run);
    }

    public override void Finish() => _usual.Finish();
}
