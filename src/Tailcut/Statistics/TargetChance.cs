namespace Tailcut;

/// <summary>How often runs reach a target, and how many seeds that takes.</summary>
internal readonly record struct TargetChance(Score Target, int Reached, int Runs)
{
    /// <summary>How sure of the target <see cref="SeedsToBeSure"/> makes a call.</summary>
    public const double Certainty = 0.95;

    public Interval Chance => new SuccessCount(Reached, Runs).Chance;

    /// <summary>On average, up to the first that reaches it. Infinite if none did.</summary>
    public Interval Seeds => From(chance => 1 / chance);

    public Interval SeedsToBeSure => From(chance => chance == 0
        ? double.PositiveInfinity
        : Math.Max(1, Math.Ceiling((Math.Log(1 - Certainty) / Math.Log(1 - chance)) - 1e-9)));

    private Interval From(Func<double, double> seeds) =>
        new(seeds(Chance.Value), seeds(Chance.High), seeds(Chance.Low));
}
