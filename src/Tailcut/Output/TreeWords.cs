using System.Globalization;

namespace Tailcut;

/// <summary>Estimates as people read them, with no more digits than they deserve.</summary>
internal static class TreeWords
{
    private const double Hopeless = 1e6 * Words.Year;

    /// <summary>As in "34 % of the tree, 20 s to 41 s more to exhaust it".</summary>
    public static string? Progress(TreeReading? reading) => reading is { Estimate.IsFinished: false }
        ? $"{Share(reading.Estimate)} of the tree, {Time(reading, reading.Nodes)} more"
            + (reading.MayEndEarly ? " to exhaust it" : "")
        : null;

    public static string Share(TreeEstimate estimate) => (100 * estimate.ShareDone) switch
    {
        < 0.01 => "under 0.01 %",
        var percent => $"{Words.Number(Math.Min(99, Rough(percent)))} %",
    };

    /// <summary>The range of the time for all but so many nodes.</summary>
    public static string Time(TreeReading reading, long done = 0)
    {
        double low = Seconds(reading, reading.Estimate.Low, done), high = Seconds(reading, reading.Estimate.High, done);
        return low > Hopeless ? "over a million years"
            : high > Hopeless ? $"at least {Time(low)}"
            : Time(low) == Time(high) ? $"about {Time(low)}"
            : $"{Time(low)} to {Time(high)}";
    }

    public static double Seconds(TreeReading reading, TreeSize size, long done = 0) =>
        size.Minus(done).Times(reading.SecondsPerNode).Value;

    public static string Size(TreeSize size) => size.Value < 1e15 ? Words.Number(Rough(size.Value)) : size.ToString();

    private static string Time(double seconds)
    {
        string[] words = Words.Time(seconds).Split(' ');
        return $"{Words.Number(Rough(double.Parse(words[0], CultureInfo.InvariantCulture)))} {words[1]}";
    }

    private static double Rough(double value) =>
        double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
