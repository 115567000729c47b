using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Sat;

/// <summary>The clause-learning engine in its turns of an <see cref="InterleavedSearch"/>.</summary>
internal sealed class Follower(Formula formula, int seed)
{
    private const int ConflictsAtATime = 10;

    // Nothing may lead the next descent away from a model that the walk has found.
    private readonly SatSolver _solver = new(formula, seed, new Tuning { ChanceDecisions = 0 });
    private readonly double _walkShare = EngineSelector.IsSmallAndRandom(formula) ? 0.85 : 0;
    private long _grantedTicks;

    public SatAnswer? Advance(long ticks, CancellationToken stop)
    {
        _solver.Engine.Walk((long)(_walkShare * ticks), stop);
        _grantedTicks += (long)((1 - _walkShare) * ticks);
        do
        {
            if (_solver.TrySolveUntilStopped(ConflictsAtATime, stop) is { } answer)
            {
                return ModelChecker.Checked(formula, answer);
            }
        }
        while (_solver.Engine.Ticks < _grantedTicks && !stop.IsCancellationRequested);
        return null;
    }
}
