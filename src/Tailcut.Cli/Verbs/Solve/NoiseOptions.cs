using System.CommandLine;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>The flags that set how a backtracking engine chooses its branches.</summary>
internal static class NoiseOptions
{
    private static readonly Option<double?> Percent = Flag.Number("--noise", "H",
        "Branch on any variable within H % of the best score; 0 only breaks ties. "
        + "Default: what suits the problem.", 0.0, 100);

    private static readonly Option<double?> Rank = Flag.Number("--noise-rank", "F",
        "Branch on any variable in this top fraction of the ranking, such as 0.4.", 0.0, 1);

    private static readonly Option<bool> Deterministic = Flag.Switch("--deterministic",
        "Always branch on the best variable. No seed matters then, so by default nothing is restarted.");

    public static Option[] All => [Percent, Rank, Deterministic];

    public static InputException ClashWith(string other) => new(
        "--noise, --noise-rank and --deterministic belong to the lookahead engine. "
        + $"Leave them out, or leave out {other}.");

    /// <summary>The options as one word, such as <c>noise:30</c>; <c>default</c> when there are none.</summary>
    public static string Describe(LookaheadOptions options) => options switch
    {
        { Noise: { } percent } => $"noise:{percent}",
        { NoiseRank: { } fraction } => $"noise-rank:{fraction}",
        { IsDeterministic: true } => "deterministic",
        _ => "default",
    };

    /// <summary>The inverse of <see cref="Describe"/>.</summary>
    public static LookaheadOptions Parse(string text) =>
        text.Trim().ToLowerInvariant().Split(':', 2) switch
        {
            ["noise", var percent] => new() { Noise = Flag.ParseNumber(percent, 0.0, 100) },
            ["noise-rank", var fraction] => new() { NoiseRank = Flag.ParseNumber(fraction, 0.0, 1) },
            ["deterministic"] => new() { IsDeterministic = true },
            ["default"] => new(),
            _ => throw new FormatException(
                $"'{text}' is not a setting of the look-ahead engine. "
                + "Use noise:H, noise-rank:F, deterministic or default."),
        };

    public static LookaheadOptions Read(ParseResult arguments)
    {
        var options = new LookaheadOptions
        {
            Noise = arguments.GetValue(Percent),
            NoiseRank = arguments.GetValue(Rank),
            IsDeterministic = arguments.GetValue(Deterministic),
        };
        ReadOnlySpan<bool> given = [options.Noise is not null, options.NoiseRank is not null, options.IsDeterministic];
        return given.Count(true) <= 1
            ? options
            : throw new InputException(
                "--noise, --noise-rank and --deterministic are three rules for one choice. Give only one.");
    }
}
