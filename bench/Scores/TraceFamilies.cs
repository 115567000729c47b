namespace Tailcut.Bench.Scores;

/// <summary>
/// Made-up runs that improve as they go. A run's score is its gap to the optimum, so 0 is perfect. Time is in seconds,
/// and a call has <see cref="Budget"/> of them.
/// </summary>
internal static class TraceFamilies
{
    public const double Budget = 100;

    /// <summary>Draws one run, as its gap at each time. The times are asked for in rising order.</summary>
    public delegate Func<double, double> Law(SeededRandom random);

    /// <summary>Those on which the constants were chosen.</summary>
    public static (string Name, Law Law)[] Tuning { get; } =
    [
        ("improving; early scores predict", r => Scaled(Scatter(r, 0.25), t => Math.Pow(t, -0.3))),
        ("improving fast; seeds hardly differ", r => Scaled(Scatter(r, 0.03), t => Math.Pow(t, -0.5))),
        ("improving very fast", r => Scaled(Scatter(r, 0.1), t => Math.Pow(t, -1.2))),
        ("improving; early scores say nothing", r => Wandering(r, 0.3)),
        ("improving; misleading until 3 s", r => Crossing(r, 3)),
        ("settling at once; early scores predict", r => Scaled(Scatter(r, 0.3), t => 1 + 0.3 / t)),
        ("settling; quick starters end worst", r => Settling(0.3 * Math.Pow(20, r.NextDouble()), Scatter(r, 0.1))),
        ("rare jumps", r => Jumping(r, 1, 0.25)),
        ("first score after 8 s", r => Scaled(Scatter(r, 0.15), t => t < 8 ? double.NaN : Math.Pow(t - 7, -0.3))),
        ("slow; first score after 3 s", r => Scaled(Scatter(r, 0.25), t => t < 3 ? double.NaN : Math.Pow(t, -0.05))),
    ];

    /// <summary>Those that played no part in that choice.</summary>
    public static (string Name, Law Law)[] HeldOut { get; } =
    [
        ("improving; misleading until 20 s", r => Crossing(r, 20)),
        ("settling after 10 s; early scores predict", r => Scaled(Scatter(r, 0.2), t => 1 + 3 * Math.Exp(-t / 4))),
        ("one seed in ten is good", r => Scaled(r.NextDouble() < 0.1 ? 0.4 : 1, t => Math.Pow(t, -0.1))),
        ("many small jumps", r => Jumping(r, 5, 0.06)),
    ];

    /// <summary>A run's improvements until the budget.</summary>
    public static List<(double Time, double Gap)> Trace(Law law, SeededRandom random)
    {
        Func<double, double> gapAt = law(random);
        List<(double Time, double Gap)> trace = [];
        for (double time = 0.05 * (1 + 0.05 * random.NextDouble()); time < Budget; time *= 1.05)
        {
            if (gapAt(time) is var gap && gap < (trace.Count > 0 ? 0.995 * trace[^1].Gap : double.MaxValue))
            {
                trace.Add((time, gap));
            }
        }

        return trace;
    }

    public static double Normal(SeededRandom random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private static Func<double, double> Scaled(double factor, Func<double, double> gap) => t => factor * gap(t);

    /// <summary>All runs are equal at one time. Those that were ahead before it are behind after it.</summary>
    private static Func<double, double> Crossing(SeededRandom random, double time)
    {
        double speed = 0.2 + 0.25 * random.NextDouble();
        return t => Math.Pow(t / time, -speed);
    }

    private static Func<double, double> Settling(double time, double factor) =>
        t => factor * Math.Pow(time, -0.2) * (1 + 3 * Math.Exp(-t / time));

    private static Func<double, double> Wandering(SeededRandom random, double speed)
    {
        double luck = Math.Log(Scatter(random, 0.15));
        return t => Math.Pow(t, -speed) * Math.Exp(luck = 0.95 * luck + Math.Log(Scatter(random, 0.047)));
    }

    /// <summary>So many jumps come each time that the run's age grows by the factor e.</summary>
    private static Func<double, double> Jumping(SeededRandom random, double rate, double size)
    {
        double gap = 1;
        return _ => gap *= random.NextDouble() < 0.05 * rate ? Math.Pow(1 - random.NextDouble(), size) : 1;
    }

    private static double Scatter(SeededRandom random, double sigma) => Math.Exp(sigma * Normal(random));
}
