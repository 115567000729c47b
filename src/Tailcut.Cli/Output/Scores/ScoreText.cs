using System.Globalization;

namespace Tailcut.Cli;

/// <summary>Scores as people read them. They often differ only in their last digits, so those are kept.</summary>
internal static class ScoreText
{
    public const string None = "-";

    public static string Of(Score? score) => score?.ToString() ?? None;

    /// <summary>A mean, to about a hundredth of the spread of the scores that it comes from.</summary>
    public static string Of(double mean, double spread)
    {
        int decimals = spread > 0 ? Math.Max(0, 2 - (int)Math.Floor(Math.Log10(spread))) : int.MaxValue;
        return !double.IsFinite(mean) ? None
            : decimals > 12 || Math.Abs(mean) >= 1e15 ? mean.ToString("G12", CultureInfo.InvariantCulture)
            : (Math.Round(mean, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    public static string Direction(bool isMaximized) => isMaximized ? "higher is better" : "lower is better";

    public static string Seed(in Run run) => run.Seed == 0 ? None : run.Seed.ToString(CultureInfo.InvariantCulture);

    /// <summary>As in "81.5 (seed 7)".</summary>
    public static string WithSeed(Run run) => $"{run.Scored!.Score}{(run.Seed == 0 ? "" : $" (seed {Seed(run)})")}";
}
