using System.Globalization;

namespace Tailcut;

public abstract partial class Policy
{
    /// <summary>Reads a policy as the command line writes it, such as <c>auto</c> or <c>luby:250ms</c>.</summary>
    /// <exception cref="FormatException">The text names no policy, or its numbers are wrong.</exception>
    public static Policy Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Trim().ToLowerInvariant().Split(':') switch
        {
            ["auto"] => Auto,
            ["glue"] => Glue,
            ["none"] => None,
            ["fixed", var cutoff] => Fixed(ParseCutoff(cutoff)),
            ["fixed"] => throw new FormatException("'fixed' needs a cutoff, as in fixed:2s or fixed:1000."),
            ["mostly", var cutoff] => Mostly(ParseCutoff(cutoff)),
            ["gambler"] => Gambler(),
            ["gambler", var min] => Gambler(ParseCutoff(min)),
            ["luby"] => Luby(),
            ["luby", var unit] => Luby(ParseCutoff(unit)),
            ["geometric"] => Geometric(),
            ["geometric", var first] => Geometric(ParseCutoff(first)),
            ["geometric", "", var factor] => Geometric(null, ParseFactor(factor)),
            ["geometric", var first, var factor] => Geometric(ParseCutoff(first), ParseFactor(factor)),
            ["list", var cutoffs] => Sequence(cutoffs.Split(',').Select(ParseCutoff)),
            _ => throw new FormatException(
                $"'{text}' is not a policy. Use auto, none, fixed:T, luby[:UNIT], geometric[:FIRST[:FACTOR]] or list:T,T,..."),
        };
    }

    private static Cost ParseCutoff(string text) => Cost.Parse(text) is { Value: > 0 } cutoff
        ? cutoff
        : throw new FormatException("A cutoff must be above 0. For no cutoff, use the policy none.");

    private static double ParseFactor(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double factor)
        && factor > 1 && double.IsFinite(factor)
            ? factor
            : throw new FormatException($"'{text}' is not a factor. Give a number above 1, such as 1.5.");
}
