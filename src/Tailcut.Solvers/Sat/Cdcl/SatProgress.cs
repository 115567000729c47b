namespace Tailcut.Solvers.Sat;

/// <summary>Where a <see cref="SatSolver"/> stands.</summary>
/// <param name="Conflicts">Its conflicts in all calls so far.</param>
/// <param name="FreeVariables">The variables that it has neither settled nor simplified away.</param>
public readonly record struct SatProgress(long Conflicts, int FreeVariables)
{
    internal const int Interval = 1000;
}
