using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>A pattern's match, and the line that it is in.</summary>
internal readonly record struct LineMatch(string Line, Match Match)
{
    private const string KeyGroup = "key";

    /// <summary>What holds the number: the first group that took part, or else the whole match.</summary>
    public Group Number =>
        Match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success && group.Name != KeyGroup) ?? Match;

    /// <summary>What the number is about, if the pattern says so with a group called <c>key</c>.</summary>
    public string? Key => Match.Groups[KeyGroup] is { Success: true } key ? key.Value : null;

    /// <summary>The words of the match before the number, however they are spaced.</summary>
    public string Label => string.Concat(Line[Match.Index..Math.Max(Match.Index, Number.Index)].Split());
}
