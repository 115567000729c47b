using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> where only a finished run has a score, so that a cut is pure loss. It cuts only a run that is far longer
/// than its solver's finished ones, and chooses the solver by score.
/// </summary>
/// <param name="context">The call's.</param>
/// <param name="opening">
/// For a single solver: the usual mode, which leads the call until a run has finished, in case most runs never do.
/// </param>
internal sealed class WholeRunScheduler(PolicyContext context, Scheduler? opening) : Scheduler
{
    private const int LengthsKept = 200;

    private readonly SolverChooser _chooser = new(context);
    private readonly int _solvers = Math.Max(1, context.Search.Solvers.Count);

    // For each solver, its finished runs' costs in rising order, and how many of its runs were cut.
    private readonly Dictionary<int, List<double>> _lengths = [];
    private readonly Dictionary<int, int> _cuts = [];

    // The solver of each job's run; null if the run is the opening's.
    private readonly int?[] _underWay = new int?[context.Jobs];
    private long _attempts;
    private double _spent;

    public override Step Next(int job)
    {
        if (opening is not null && _lengths.Count == 0)
        {
            _underWay[job] = null;
            return opening.Next(job);
        }

        if (_attempts == 0)
        {
            context.Explain?.Invoke("Only a finished attempt has a score, so one is cut only if it takes far longer "
                + "than the others." + (_solvers > 1 ? " Solvers take turns, and then the best scores get more." : ""));
        }

        int solver = _chooser.Next();
        (_underWay[job], _attempts) = (solver, _attempts + 1);
        return new Step(CutoffOf(solver)) { Solver = solver };
    }

    public override void Observe(int job, in Run run)
    {
        int solver = _underWay[job] ?? 0;
        if (run.Outcome == Outcome.Solved || (run.Outcome == Outcome.Failed && run.Scored is not null))
        {
            _lengths.TryAdd(solver, []);
            List<double> lengths = _lengths[solver];
            if (lengths.Count < LengthsKept || run.Cost > lengths[^1])
            {
                lengths.InsertInOrder(run.Cost);
            }
        }

        if (_underWay[job] is null)
        {
            opening!.Observe(job, run);
            return;
        }

        _spent += run.Cost;
        _cuts[solver] = _cuts.GetValueOrDefault(solver) + (run.Outcome == Outcome.CutOff ? 1 : 0);
        _chooser.Observe(solver, run);
    }

    // The opening is not finished: it has seen only the call's first runs, and must not store those as the whole call.
    internal override void CannotPause(int job, string why) => opening!.CannotPause(job, why);

    private double CutoffOf(int solver)
    {
        int cuts = _cuts.GetValueOrDefault(solver);
        if (_lengths.TryGetValue(solver, out List<double>? lengths))
        {
            // Every so many cuts the limit doubles for a while, in case only long runs reach the target.
            int period = 1 + cuts / CutsPerDoubling;
            return Allowance(lengths) * (period & -period);
        }

        double turn = context.Budget is { } budget
            ? FirstTurn * budget * Math.Min(1, (double)context.Jobs / _solvers)
            : context.MaxAttempts < 2 * _solvers || context is { MaxAttempts: not null, Call.Unit.IsWhole: true }
            ? double.PositiveInfinity
            : BestOfFirstCutoff * Math.Max(context.Call.Unit.DefaultCutoff, context.Search.Overhead);
        if (_lengths.Count > 0)
        {
            return Math.Max(turn, _lengths.Values.Max(Allowance)) * Math.Pow(2, cuts);
        }

        // While no run has finished, all may simply be long. The call must not end with nothing for that.
        int allCuts = _cuts.Values.Sum();
        turn *= Math.Pow(2, allCuts);
        bool isLastChance = _attempts == context.MaxAttempts
            || (allCuts > 0 && _spent / context.Jobs + turn > TimeoutShare * context.Budget);
        return isLastChance ? double.PositiveInfinity : turn;
    }

    /// <summary>Where attempts are limited, a cut wastes one of them, so only a run that has hung is cut.</summary>
    private double Allowance(List<double> lengths) => context.MaxAttempts is not null
        ? BestOfMargin * Math.Max(lengths[^1], context.Call.Unit.DefaultCutoff)
        : Math.Max(WholeRunMargin * lengths[lengths.Count / 2], context.Call.Unit.DefaultCutoff);
}
