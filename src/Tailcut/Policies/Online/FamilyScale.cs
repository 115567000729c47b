namespace Tailcut;

/// <summary>
/// What <c>online</c> knows of a family's costs when it is given no bound: running geometric means over its calls.
/// Neither counts what a schedule spent in vain before the bound, so a larger bound cannot feed on itself.
/// </summary>
/// <param name="Calls">The solved calls so far.</param>
/// <param name="Run">The cost of the run that gave the answer.</param>
/// <param name="Answer">The cost of the schedule that gave the answer, from its own start.</param>
internal readonly record struct FamilyScale(double Calls, double Run, double Answer)
{
    // The means follow about so many of the latest calls, so that they keep up with instances that grow.
    private const double Memory = 10;

    public FamilyScale After(double run, double answer) => new(Calls + 1, Moved(Run, run), Moved(Answer, answer));

    /// <summary>
    /// Enough for a good schedule to succeed nearly always. It stays while it is within a factor of two of that,
    /// since what the path learner knows is in units of the bound.
    /// </summary>
    public double Bound(double present) => present >= 2 * Answer && present <= 8 * Answer ? present : 4 * Answer;

    private double Moved(double mean, double value) =>
        Calls == 0 ? value : mean * PortableMath.Pow(value / mean, 1 / Math.Min(Calls + 1, Memory));
}
