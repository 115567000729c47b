using System.CommandLine.Completions;

namespace Tailcut.Cli;

/// <summary>Completes a command line's last word, from the very declarations that parse it.</summary>
internal static class Completer
{
    /// <summary>The argument with which a shell asks. The words up to the cursor follow.</summary>
    public const string Argument = "--internal-complete";

    public static int Answer(string[] words)
    {
        OutputFile.Print(output => Candidates(VerbList.Root(), words).ToList().ForEach(output.WriteLine));
        return ExitCode.Success;
    }

    private static IEnumerable<string> Candidates(Command verb, string[] words)
    {
        if (words is not [.. var before, var last] || before.Contains("--"))
        {
            return [];
        }

        foreach (string word in before)
        {
            verb = verb.Subcommands.FirstOrDefault(inner => inner.Name == word) ?? verb;
        }

        // Bash makes a word of the = between an option and its value.
        string? previous = before.LastOrDefault(word => word != "=");
        last = last == "=" ? "" : last;
        Option? open = verb.Options.FirstOrDefault(option => option.Name == previous && option is not Option<bool>);
        IEnumerable<string> all = open is not null ? Offered(open)
            : last.StartsWith('-') ? verb.Options.Select(option => option.Name).Append("--help")
            : verb.Subcommands.Select(inner => inner.Name).Concat(verb.Arguments.SelectMany(Offered));
        return all.Where(word => word.StartsWith(last, StringComparison.Ordinal)).Distinct();
    }

    private static IEnumerable<string> Offered(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}
