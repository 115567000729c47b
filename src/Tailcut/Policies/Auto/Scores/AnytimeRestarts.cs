using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> for runs that improve as they go but cannot be paused. Each job makes short runs while they differ by
/// more than they still improve. Then it gives one run the rest of the time.
/// </summary>
internal sealed class AnytimeRestarts(PolicyContext context) : Scheduler
{
    private readonly SolverChooser _solvers = new(context);
    private readonly (int Solver, double Spent, bool IsLongRunDue)[] _jobs = new (int, double, bool)[context.Jobs];
    private readonly Rungs _results = new(lowest: 1);
    private double _cutoff = Math.Max(context.Call.Unit.DefaultCutoff, TrialRun * context.Budget ?? 0);
    private long _attempts;

    public override Step Next(int job)
    {
        bool isOwed = !_solvers.HaveAllStarted;
        (_, double spent, bool isLongRunDue) = _jobs[job];
        bool isLast = ++_attempts == context.MaxAttempts
            || (!isOwed && context.Budget is { } budget && (isLongRunDue || spent > MostChallengersShare * budget));
        _jobs[job].Solver = isLast && !isOwed ? _solvers.Best : _solvers.Next();
        return new Step(isLast ? double.PositiveInfinity : _cutoff) { Solver = _jobs[job].Solver };
    }

    public override void Observe(int job, in Run run)
    {
        _solvers.Observe(_jobs[job].Solver, run);
        var trial = new AnytimeRun(_jobs[job].Solver, slot: 0);
        trial.Note(run);
        _results.Enter(trial, reached: 1);

        // The first scored run has nothing to be compared with, so another follows it.
        bool hasSettled = run.Outcome != Outcome.CutOff
            || (run.Scored is { Trace.Count: > 0 } && !(GainWeight * trial.Gain >= _results.Spread()));
        _jobs[job] = (0, _jobs[job].Spent + run.Cost, !hasSettled);

        // With no budget there is no last run, so the runs grow, and slowly even while they settle.
        _cutoff *= context.Budget is not null ? 1 : hasSettled ? SettledGrowth : RungRatio;
    }
}
