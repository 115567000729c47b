using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// Clause learning and local search as a member of an <see cref="InterleavedSearch"/>. It counts its work in
/// backtracks of the look-ahead engine, each of which takes about as long as one tick for every clause.
/// </summary>
internal sealed class WalkingCdclSearch(Formula formula) : SelfRunningSearch<SatAnswer>(CostUnit.Backtracks)
{
    private const int ConflictsAtATime = 10;
    private const double OpeningTicks = 150_000;

    private readonly double _walkShare = EngineSelector.IsSmallAndRandom(formula) ? 0.85 : 0;
    private readonly double _ticksPerBacktrack = Math.Max(1, formula.ClauseCount);
    private SatSolver? _solver;
    private double _walked;

    /// <summary>The cost of a turn that is enough for an easy formula.</summary>
    public double Opening => Math.Ceiling(OpeningTicks / _ticksPerBacktrack);

    public override Ending<SatAnswer> Run(in Trial trial, CancellationToken stop)
    {
        // A random decision could lead the next descent away from a model that the walk has found.
        _solver ??= new SatSolver(formula, trial.Seed, new Tuning { ChanceDecisions = 0 });
        double walk = (_walkShare * trial.Cutoff * _ticksPerBacktrack) - _walked;
        _solver.Engine.Walk((long)walk, stop);
        _walked += walk;

        SatAnswer? answer;
        double cost;
        do
        {
            answer = _solver.TrySolveUntilStopped(ConflictsAtATime, stop);
            cost = Math.Floor((_walked + _solver.Engine.Ticks) / _ticksPerBacktrack);
        }
        while (answer is null && cost < trial.Cutoff && !stop.IsCancellationRequested);
        return answer is null
            ? new(Outcome.CutOff, cost)
            : new(Outcome.Solved, cost, ModelChecker.Checked(formula, answer));
    }
}
