using System.Globalization;

namespace Tailcut;

public abstract partial class Policy
{
    /// <summary>
    /// Reads a policy as the command line writes it, such as <c>auto</c>, <c>luby:250ms</c> or the path of a policy
    /// file.
    /// </summary>
    /// <exception cref="FormatException">The text names no policy, or its numbers are wrong.</exception>
    /// <exception cref="InputException">It names a file that cannot be read, or that is no policy file.</exception>
    public static Policy Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] words = text.Trim().Split(':');
        return (words[0].ToLowerInvariant(), words[1..]) switch
        {
            ("auto", []) => Auto,
            ("glue", []) => Glue,
            ("none", []) => None,
            ("estimate", []) => Estimate,
            ("shuffle", []) => Shuffle(),
            ("shuffle", [var candidates]) => Shuffle(ParseCount(candidates, "candidates")),
            ("shuffle", [var candidates, var backtracks]) =>
                Shuffle(ParseCount(candidates, "candidates"), ParseCount(backtracks, "backtracks")),
            ("shuffle", [var candidates, var backtracks, var estimator]) => Shuffle(
                ParseCount(candidates, "candidates"), ParseCount(backtracks, "backtracks"),
                ShufflePolicy.ParseEstimator(estimator)),
            ("fixed", [var cutoff]) => Fixed(ParseCutoff(cutoff)),
            ("mostly", [var cutoff]) => Mostly(ParseCutoff(cutoff)),
            (("fixed" or "mostly") and var name, []) =>
                throw new FormatException($"'{name}' needs a cutoff, as in {name}:2s or {name}:1000."),
            ("luby", []) => Luby(),
            ("luby", [var unit]) => Luby(ParseCutoff(unit)),
            ("geometric", []) => Geometric(),
            ("geometric", [var first]) => Geometric(ParseCutoff(first)),
            ("geometric", [var first, var factor]) => Geometric(ParseOptionalCutoff(first), ParseFactor(factor)),
            ("list", [var cutoffs]) => Sequence(cutoffs.Split(',').Select(ParseCutoff)),
            ("gambler", []) => Gambler(),
            ("gambler", [var min]) => Gambler(ParseCutoff(min)),
            ("gambler", [var min, var instances]) =>
                Gambler(ParseOptionalCutoff(min), ParseCount(instances, "instances")),
            ("online", var rest) => ParseOnline(rest),
            _ when LooksLikeFile(text) => Load(text),
            _ => throw Excerpt.Refusal(
                $"'{text}' is not a policy. Use auto, none, fixed:T, mostly:T, luby[:UNIT], "
                + "geometric[:FIRST[:FACTOR]], list:T,T,..., gambler[:MIN], online, "
                + "estimate, shuffle[:N[:B[:ESTIMATOR]]], glue, or the path of a policy file."),
        };
    }

    private static bool LooksLikeFile(string text) => Path.Exists(text) || text.AsSpan().ContainsAny('/', '\\')
        || text.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>What follows <c>online</c>: <c>[:BOUND][:P+P...]</c> or <c>:path[:BOUND]</c>.</summary>
    private static Policy ParseOnline(string[] words)
    {
        if (words is [var first, .. var rest] && first.Equals("path", StringComparison.OrdinalIgnoreCase))
        {
            return OnlinePath(rest.Length == 0 ? null : ParseCutoff(string.Join(':', rest)));
        }

        bool hasBound = words is [[>= '0' and <= '9', ..] word, ..]
            && !word.Contains(".json", StringComparison.OrdinalIgnoreCase);
        string[] set = words[(hasBound ? 1 : 0)..];
        Cost? bound = hasBound ? ParseCutoff(words[0]) : null;
        return Online(set.Length == 0 ? null : string.Join(':', set).Split('+').Select(ParseSchedule), bound);
    }

    private static Policy ParseSchedule(string text) =>
        text.Trim().Split(':', 2)[0].Equals("online", StringComparison.OrdinalIgnoreCase)
            ? throw new FormatException("online cannot pick from itself. List schedules, as in online:luby+fixed:5s.")
            : Parse(text);

    private static Cost? ParseOptionalCutoff(string text) => text.Length == 0 ? null : ParseCutoff(text);

    private static Cost ParseCutoff(string text) => Cost.Parse(text) is { Value: > 0 } cutoff
        ? cutoff
        : throw new FormatException("A cutoff must be above 0. For no cutoff, use the policy none.");

    private static int ParseCount(string text, string things) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count) && count > 0
            ? count
            : throw Excerpt.Refusal($"'{text}' is not a number of {things}. Give a whole number, such as 100.");

    private static double ParseFactor(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double factor)
        && factor > 1 && double.IsFinite(factor)
            ? factor
            : throw Excerpt.Refusal($"'{text}' is not a factor. Give a number above 1, such as 1.5.");
}
