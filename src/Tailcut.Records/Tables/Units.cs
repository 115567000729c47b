namespace Tailcut.Records;

/// <summary>A unit, and how many of the written numbers make one of it: 1000 for milliseconds.</summary>
internal readonly record struct UnitScale(CostUnit Unit, double PerUnit = 1)
{
    // Dividing keeps 70 ms equal to 0.07, and multiplying keeps 7 minutes equal to 420.
    public double Apply(double number) => PerUnit >= 1 ? number / PerUnit : number * Math.Round(1 / PerUnit);
}

/// <summary>Units as people write them.</summary>
internal static class Units
{
    private static readonly Dictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> PerSecond =
        new (string Names, double Count)[]
        {
            ("ns nsec nanos nanosecond nanoseconds", 1e9),
            ("us µs μs usec micros microsecond microseconds", 1e6),
            ("ms msec msecs millis millisecond milliseconds", 1e3),
            ("s sec secs second seconds sek sekunden secondes segundos", 1),
            ("m min mins minute minutes minuten", 1.0 / 60),
            ("h hr hrs hour hours", 1.0 / 3600),
            ("d day days", 1.0 / 86400),
        }
        .SelectMany(unit => unit.Names.Split(' ').Select(name => KeyValuePair.Create(name, unit.Count)))
        .DistinctBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public static UnitScale? Time(ReadOnlySpan<char> name) =>
        PerSecond.TryGetValue(name, out double count) ? new UnitScale(CostUnit.Seconds, count) : null;

    public static UnitScale Named(ReadOnlySpan<char> name) =>
        Time(name.Trim()) ?? new UnitScale(new CostUnit(name.ToString()));
}
