using System.Globalization;
using System.Numerics;

namespace Tailcut.Cli;

/// <summary>Declares options whose values are checked as they are read, with messages that name the flag.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string help) =>
        new(name) { Description = help, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string valueName, string help) =>
        Parsed<string?>(name, valueName, help, Checked);

    /// <summary>A file that the verb writes, or <c>-</c>. See <see cref="Outputs"/>.</summary>
    public static Option<string?> Output(string name, string help) =>
        Reading(new Outputs.FileOption(name), "FILE", help, Checked);

    /// <summary>One of some words, given in any letter case and read in lower case.</summary>
    public static Option<string?> Word(string name, string valueName, string help, params IEnumerable<string> words) =>
        Choice<string?>(name, valueName, help, [.. words.Select(word => (word, (string?)word))]);

    /// <summary>The same, where each word stands for a value. The parser does not allow null.</summary>
    public static Option<T> Choice<T>(string name, string valueName, string help, params (string Word, T Value)[] words)
    {
        string[] known = Array.ConvertAll(words, choice => choice.Word);
        T Find(string text) => Array.IndexOf(known, text.ToLowerInvariant()) is >= 0 and var found
            ? words[found].Value
            : throw new FormatException($"'{text}' is not known. Write {Words.Either(known)}.");
        return Parsed(name, valueName, help, Find).Offering(known);
    }

    public static Option<T?> Number<T>(string name, string valueName, string help, T min, T max)
        where T : struct, INumber<T> => Parsed<T?>(name, valueName, help, text => ParseNumber(text, min, max));

    /// <summary>A time, or a bare number in the search's own unit.</summary>
    public static Option<Cost?> Amount(string name, string valueName, string help, bool mayBeZero = false) =>
        Parsed<Cost?>(name, valueName, help, text => Cost.Parse(text) is var cost && (mayBeZero || cost.Value > 0)
            ? cost
            : throw new FormatException("It must be above 0."));

    /// <summary>Bytes, written as 512M or 4G. A bare number is refused, since tools differ on its unit.</summary>
    public static Option<long?> Size(string name, string help) => Parsed<long?>(name, "SIZE", help, text =>
    {
        string size = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = size is [.., var unit] ? "KMGT".IndexOf(unit, StringComparison.Ordinal) + 1 : 0;
        return power > 0
            && double.TryParse(size[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number * (1L << (10 * power)) is >= 1 and < long.MaxValue and var bytes
                ? (long)bytes
                : throw new FormatException($"'{text}' is not a size with its unit. Write it like 512M or 4G.");
    });

    /// <summary>An option read by a function that throws <see cref="FormatException"/> with advice.</summary>
    public static Option<T> Parsed<T>(string name, string valueName, string help, Func<string, T> parse) =>
        Reading(new Option<T>(name), valueName, help, parse);

    /// <summary>Says which words a shell completes the option's value to.</summary>
    public static Option<T> Offering<T>(this Option<T> option, IEnumerable<string> words)
    {
        option.CompletionSources.Clear();
        option.CompletionSources.Add(_ => words);
        return option;
    }

    /// <summary>The first of these options that the user gave, if any.</summary>
    public static Option? FirstGiven(this ParseResult arguments, IEnumerable<Option> options) =>
        options.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false });

    /// <summary>Those of the options that were given, each with its value, for a command that is suggested.</summary>
    public static IEnumerable<string> WordsOf(this ParseResult arguments, params IEnumerable<Option> options) =>
        options.SelectMany(option => arguments.GetResult(option) is { Implicit: false } given
            ? given.Tokens.Select(token => token.Value).Prepend(option.Name)
            : []);

    public static T ParseNumber<T>(string text, T min, T max)
        where T : struct, INumber<T>
    {
        string kind = typeof(T) == typeof(double) ? "number" : "whole number";
        return T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
            && value >= min && value <= max
            ? value
            : throw new FormatException($"'{text}' is not a {kind} from {min} to {max}.");
    }

    /// <summary>Adds options to a verb, and gives the verb back.</summary>
    public static Command With(this Command verb, params ReadOnlySpan<Option> options)
    {
        foreach (Option option in options)
        {
            verb.Options.Add(option);
        }

        return verb;
    }

    // The parser takes whatever follows an option for its value.
    private static string Checked(string text) => text switch
    {
        "" => throw new FormatException("It cannot be empty."),
        ['-', '-', ..] => throw new FormatException($"It needs a value before {text}."),
        _ => text,
    };

    private static Option<T> Reading<T>(Option<T> option, string valueName, string help, Func<string, T> parse)
    {
        (option.Description, option.HelpName, option.Arity) = (help, valueName, ArgumentArity.ExactlyOne);
        option.CustomParser = result =>
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (FormatException exception)
            {
                result.AddError($"{option.Name}: {exception.Message}");
                return default;
            }
        };
        return option;
    }
}
