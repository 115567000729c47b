using System.Text.RegularExpressions;

namespace Tailcut.Docs.Tests;

/// <summary>Holds the reference to what <c>--help</c> says.</summary>
public sealed class OptionTests
{
    [Fact]
    public void Every_option_of_every_verb_is_in_the_reference()
    {
        var reference = new Page("docs/reference/options.md");
        using var sandbox = new Sandbox();

        string[] missing =
        [
            .. Help.Options(sandbox)
                .Where(found => found.Verb != "" && !Mentions(TextOn(found.Verb, reference), found.Option))
                .Select(found => $"{found.Verb} {found.Option}"),
        ];

        Assert.True(missing.Length == 0, string.Join('\n', missing));
    }

    /// <summary>The verb's own section, and the sections of shared options that it links to.</summary>
    private static string TextOn(string verb, Page reference)
    {
        string own = reference.Section(verb.Split(' ')[0]) ?? "";
        return own + string.Concat(
            Regex.Matches(own, @"\]\(#([\w-]+)\)").Select(link => reference.Section(link.Groups[1].Value)));
    }

    private static bool Mentions(string text, string option) => Regex.IsMatch(text, $"`{option}[ =`]");
}
