namespace Tailcut.Records;

/// <summary>How the history knows the inputs of a command that is called for many files.</summary>
/// <param name="words">The command as it was typed, with <c>{instance}</c> still in it.</param>
internal sealed class InputHistory(IReadOnlyList<string> words)
{
    private const int DigitsKept = 8;
    private const int RunsOfAnInput = 30, FewestRuns = 1000, MostRuns = 20_000;

    private readonly PortableNames _names = new(Environment.CurrentDirectory);

    // With a data file in the placeholder's place, the command has just this family.
    private readonly Lineage _shared =
        Lineage.OfCommand([.. words.Select(word => word.Replace("{instance}", "{file}"))]);

    public string Family => _shared.Family;

    /// <summary>The instance is the file's name, and then a hash of it and of the command's other files.</summary>
    public Lineage LineageOf(string input, string digest) =>
        new(Family, $"{_names.Shorten(input)}#{Digests.OfText(_shared.Instance + digest)[..DigitsKept]}");

    /// <summary>Gives what an input's latest call cost, even if the file has changed since, or 0.</summary>
    public Func<string, double> LatestCosts(IHistory history, string family, CostUnit unit, int inputs)
    {
        Dictionary<string, (string Call, double Cost)> latest = [];
        int count = (int)Math.Clamp((long)RunsOfAnInput * inputs, FewestRuns, MostRuns);
        foreach ((CallIdentity call, Run run) in history.Recall(family, unit, count))
        {
            string name = call.Instance[..Math.Max(0, call.Instance.LastIndexOf('#'))];
            (string? earlier, double cost) = latest.GetValueOrDefault(name);
            latest[name] = (call.Id, (earlier == call.Id ? cost : 0) + run.Cost);
        }

        return input => latest.Count == 0 ? 0 : latest.GetValueOrDefault(_names.Shorten(input)).Cost;
    }
}
