using System.Text.RegularExpressions;

namespace Tailcut.Testing;

/// <summary>Reads the command line's <c>--help</c>.</summary>
public static class Help
{
    /// <summary>Each spelling of each option of a verb, such as "history show", and of the verbs below it.</summary>
    public static IEnumerable<(string Verb, string Option)> Options(Sandbox sandbox, string verb = "")
    {
        string[] words = verb.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] parts = sandbox.Tailcut([.. words, "--help"]).Expect(0).Output.Split("Commands:");
        return Regex.Matches(parts[0], @"(?m)^  (?:(-[\w-]+)(?:, )?)+")
            .SelectMany(line => line.Groups[1].Captures)
            .Where(option => option.Value is not ("-h" or "--help"))
            .Select(option => (verb, option.Value))
            .Concat(parts.Skip(1)
                .SelectMany(commands => Regex.Matches(commands, @"(?m)^  ([\w-]+)"))
                .SelectMany(command => Options(sandbox, $"{verb} {command.Groups[1].Value}".Trim())));
    }
}
