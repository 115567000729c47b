using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Solvers.Sat.Lookahead;

namespace Tailcut.Cli.Solving;

/// <summary>The flags that set how the look-ahead engine chooses its branches.</summary>
internal sealed class NoiseOptions
{
    private readonly Option<double?> _noise = Flag.Number("--noise", "H",
        "Look-ahead: branch on any variable within H % of the best score; 0 only breaks ties. Default: 10 or 20, by "
        + "the formula.", 0.0, 100);

    private readonly Option<double?> _rank = Flag.Number("--noise-rank", "F",
        "Look-ahead: branch on any variable in this top fraction of the ranking, such as 0.4.", 0.0, 1);

    private readonly Option<bool> _deterministic = Flag.Switch("--deterministic",
        "Look-ahead: always branch on the best variable. No seed matters then, so by default nothing is restarted.");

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
        text.Trim().TrimStart('-').ToLowerInvariant().Split([':', ' ', '='], 2) switch
        {
            ["noise", var percent] => new() { Noise = Flag.ParseNumber(percent, 0.0, 100) },
            ["noise-rank", var fraction] => new() { NoiseRank = Flag.ParseNumber(fraction, 0.0, 1) },
            ["deterministic"] => new() { IsDeterministic = true },
            ["default" or "lookahead"] => new(),
            _ => throw new FormatException(
                $"'{text}' is not a setting of the look-ahead engine. Use noise:H, noise-rank:F, deterministic or default."),
        };

    public void AddTo(Command verb) => verb.With(_noise, _rank, _deterministic);

    public LookaheadOptions Read(ParseResult arguments)
    {
        var options = new LookaheadOptions
        {
            Noise = arguments.GetValue(_noise),
            NoiseRank = arguments.GetValue(_rank),
            IsDeterministic = arguments.GetValue(_deterministic),
        };
        ReadOnlySpan<bool> given = [options.Noise is not null, options.NoiseRank is not null, options.IsDeterministic];
        return given.Count(true) <= 1
            ? options
            : throw new InputException(
                "--noise, --noise-rank and --deterministic are three rules for one choice. Give only one.");
    }
}
