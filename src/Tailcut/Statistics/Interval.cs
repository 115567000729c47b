namespace Tailcut;

/// <summary>An estimate with its 90 % confidence interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end; infinite where the runs set no bound.</param>
public readonly record struct Interval(double Value, double Low, double High)
{
    /// <summary>The chance that the truth lies beyond one given end.</summary>
    internal const double TailChance = 0.05;

    /// <summary>The normal quantile that leaves <see cref="TailChance"/> above it.</summary>
    internal const double Z = 1.6448536269514722;

    /// <summary>The rate of a Poisson process that gave this many events in this exposure.</summary>
    internal static Interval OfRate(double events, double exposure) =>
        new(events / exposure, Gamma.Quantile(events, -Z) / exposure, Gamma.Quantile(events, Z) / exposure);
}
