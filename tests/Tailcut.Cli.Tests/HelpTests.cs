using System.Text.RegularExpressions;

namespace Tailcut.Cli.Tests;

public sealed class HelpTests
{
    public static TheoryData<string> AllVerbs => [.. VerbList.Root().Subcommands.Select(verb => verb.Name)];

    [Theory]
    [MemberData(nameof(AllVerbs))]
    public void A_verbs_help_has_examples_that_it_accepts(string verb)
    {
        using var help = new StringWriter();
        VerbList.Root().Parse([verb, "--help"]).Invoke(new() { Output = help });
        string description = VerbList.Root().Subcommands.Single(command => command.Name == verb).Description!;
        MatchCollection examples = Regex.Matches(description, $@"(?<=Examples?: tailcut |\n +tailcut ){verb}.*");

        Assert.Matches($"Examples?: tailcut {verb}", help.ToString());
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            string[] words = [.. example.Value.Split(' ').TakeWhile(word => word is not ("--" or ">" or ">>" or "|"))];
            System.CommandLine.ParseResult parsed = VerbList.Root().Parse(words);
            Assert.Empty(parsed.Errors);
            Assert.DoesNotContain(parsed.Tokens, token =>
                token is { Type: System.CommandLine.Parsing.TokenType.Argument, Value: ['-', '-', ..] });
        });
    }
}
