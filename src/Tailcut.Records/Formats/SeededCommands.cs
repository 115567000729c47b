using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace Tailcut.Records;

/// <summary>
/// Finds which commands differ only in their seed. The seed's digits may also stand in the name of an input or an
/// output, so each command takes, of all ways to put <c>{seed}</c> in it, the one that most other commands share.
/// </summary>
internal static partial class SeededCommands
{
    public const int LongestCommand = 10_000;

    private const int MostNumbers = 12, MostPlaces = 4;

    /// <param name="commands">Each with its seed, where the log tells that.</param>
    /// <param name="mayGuess">Whether a number that stands alone may be the seed, though nothing calls it so.</param>
    public static Shape[] Of((string Command, string? Seed)[] commands, bool mayGuess)
    {
        Dictionary<(string, string?), Shape[]> candidates = commands.Distinct()
            .ToDictionary(one => one, one => Candidates(one.Command, one.Seed, mayGuess).ToArray());
        Dictionary<string, int> sharers = candidates.Values.SelectMany(shapes => shapes)
            .CountBy(shape => shape.Text).ToDictionary();
        return Array.ConvertAll(commands, one => candidates[one]
            .Where(shape => !shape.IsGuess || sharers[shape.Text] > 1)
            .MaxBy(shape => sharers[shape.Text]) ?? new Shape(one.Command, IsGuess: false));
    }

    private static IEnumerable<Shape> Candidates(string command, string? seed, bool mayGuess)
    {
        string start = command[..Math.Min(command.Length, LongestCommand)];
        string[] named = seed is { Length: > 0 } ? [seed] : ValuesOf(NamedSeed(), start);
        bool isGuess = named.Length == 0;
        foreach (string value in (isGuess && mayGuess ? ValuesOf(LoneNumber(), start) : named).Take(MostNumbers))
        {
            int[] places = [.. PlacesOf(value, start).TakeLast(MostPlaces)];

            // At a tie the first wins, which has the fewest places.
            foreach (uint chosen in Enumerable.Range(1, (1 << places.Length) - 1).Select(bits => (uint)bits)
                .OrderBy(BitOperations.PopCount).ThenByDescending(bits => bits))
            {
                var text = new StringBuilder(command);
                foreach (int place in places.Where((_, bit) => ((chosen >> bit) & 1) == 1).Reverse())
                {
                    text.Remove(place, value.Length).Insert(place, "{seed}");
                }

                yield return new Shape(text.ToString(), isGuess);
            }
        }
    }

    private static string[] ValuesOf(Regex pattern, string command) =>
        [.. pattern.Matches(command).Select(match => match.Groups[1].Value).Distinct()];

    private static IEnumerable<int> PlacesOf(string value, string command)
    {
        bool IsDigit(int index) => (uint)index < (uint)command.Length && char.IsAsciiDigit(command[index]);
        for (int at = 0; (at = command.IndexOf(value, at, StringComparison.Ordinal)) >= 0; at += value.Length)
        {
            if (!IsDigit(at - 1) && !IsDigit(at + value.Length))
            {
                yield return at;
            }
        }
    }

    [GeneratedRegex("""seed[\s=:'"]+(\d+)""", RegexOptions.IgnoreCase)]
    private static partial Regex NamedSeed();

    [GeneratedRegex("""(?<=[\s='"])(\d+)(?=$|[\s;'"])""")]
    private static partial Regex LoneNumber();

    /// <summary>A command with <c>{seed}</c> in place of its seed, and whether that seed is only a guess.</summary>
    public sealed record Shape(string Text, bool IsGuess);
}
