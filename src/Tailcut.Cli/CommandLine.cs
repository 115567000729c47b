using System.CommandLine.Parsing;

namespace Tailcut.Cli;

/// <summary>Reads a command line, and runs its verb.</summary>
internal static class CommandLine
{
    /// <summary>Those of the call under way, from its verb on.</summary>
    public static string[] Words { get; private set; } = [];

    /// <summary>What follows <c>--</c> in a verb that wraps a command. The parser never sees it.</summary>
    public static string[] WrappedCommand => Words[Math.Min(Words.Length, OwnCount(Words) + 1)..];

    /// <summary>Gives the verb's exit code.</summary>
    public static int Run(string[] words, Invocation invocation)
    {
        Words = words;
        if (words is ["run" or "retry" or "smt", ..])
        {
            Launchers.Prepare();
        }

        ParseResult arguments = Parse(words is [] ? ["--help"] : words[..OwnCount(words)]);
        Messages.IsQuiet = arguments.GetValue(SharedOptions.Quiet);
        return arguments.Invoke(invocation);
    }

    /// <summary>How many words come before a wrapped command's <c>--</c>.</summary>
    private static int OwnCount(string[] words) =>
        words is [var verb, ..] && WrapsACommand(verb) && Array.IndexOf(words, "--") is > 0 and var dashes
            ? dashes
            : words.Length;

    private static bool WrapsACommand(string verb) => verb is "run" or "retry" or "sample" or "stability" or "smt";

    private static ParseResult Parse(string[] words)
    {
        ParseResult parsed = VerbList.For(words[0]).Parse(words, new() { ResponseFileTokenReplacer = null });
        string? fault = MistypedOption(parsed) is { } option ? $"There is no option {option}."
            : parsed.Errors.Count > 0 ? FaultOf(parsed)
            : null;
        return fault is null
            ? parsed
            : throw new InputException($"{fault} See '{PathOf(parsed.CommandResult)} --help'.");
    }

    private static string FaultOf(ParseResult parsed)
    {
        Command verb = parsed.CommandResult.Command;
        string known = string.Join(", ", verb.Subcommands.Select(inner => inner.Name));
        return known != "" && parsed.UnmatchedTokens is [var stray, ..] ? $"'{stray}' is not one of {known}."
            : known != "" && verb.Action is null ? $"Name one of {known}."
            : $"{parsed.Errors[0].Message.ReplaceLineEndings("").Replace('\t', ' ').TrimEnd('.')}.";
    }

    private static string PathOf(CommandResult verb) =>
        verb.Parent is CommandResult outer ? $"{PathOf(outer)} {verb.Command.Name}" : verb.Command.Name;

    // An option that takes a list takes every such word too.
    private static IEnumerable<Token> ValuesOf(OptionResult given) =>
        given.Option.AllowMultipleArgumentsPerToken ? [] : given.Tokens;

    /// <summary>The parser takes any word that it does not know for a file name.</summary>
    private static string? MistypedOption(ParseResult parsed)
    {
        Token[] values = [.. parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(ValuesOf)];

        // In these verbs, a word like -x more likely belongs to a command that lacks its --, as the verb says.
        bool wraps = WrapsACommand(parsed.CommandResult.Command.Name);
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !values.Contains(token))
            .Select(token => token.Value)
            .FirstOrDefault(word => word is ['-', '-', ..]
                || (word is ['-', _, ..] && !wraps && !Path.Exists(RawPath.Usable(word))));
    }
}
