namespace Tailcut.Records;

/// <summary>What a lock file means for one call: which seed to try first, and what to write at the end.</summary>
/// <param name="pins">The command's.</param>
/// <param name="input">The file that <c>{instance}</c> stands for and its digest, if there is one.</param>
internal sealed class InputPin(CommandPins pins, FileDigest? input)
{
    // A pin may hang, so it is cut at so many times its cost. One whose input is unchanged has met a slower machine.
    private const double RoomIfChanged = 3, RoomIfSame = 20;

    private readonly PinKey _key = pins.KeyOf(input?.Name);

    /// <summary>As the file had it when the call began.</summary>
    public Pin? Held { get; } = pins.File.Find(pins.KeyOf(input?.Name));

    /// <summary>The options with the pin as their first step, or as their only one.</summary>
    public RestartOptions Apply(RestartOptions options, ISearch search, bool isOnly)
    {
        if (Obstacle(search, options.SeedRange) is not null)
        {
            return options;
        }

        bool isLast = isOnly || options.MaxAttempts == 1;
        var step = new Step(isLast ? double.PositiveInfinity : CutoffFor(search.Unit, options.Timeout))
        {
            Seed = Held!.Seed,
            Solver = Math.Max(0, search.Solvers.ToList().IndexOf(Held.Solver!)),
        };
        options = options with { Pin = step };
        return isOnly ? options with { Policy = Policy.None, MaxAttempts = 1 } : options;
    }

    /// <summary>Why there is no pin to run, as a sentence; null if there is one.</summary>
    public string? Obstacle(ISearch search, SeedRange? seeds) => Held switch
    {
        null => pins.File.IsReadOnly && pins.File.FindAll(_key.Input).FirstOrDefault() is { } other
            ? $"{pins.File.Name} has no pin for this command, but for another: {other.Key.Command}."
            : $"{pins.File.Name} has no pin for it.",
        _ when Held.Seed == 0 || seeds?.Contains(Held.Seed) == false =>
            $"Its pinned seed {Held.Seed} is outside the range of seeds.",
        _ when !search.Solvers.DefaultIfEmpty().Contains(Held.Solver) =>
            $"Its pin is for the solver '{Held.Solver}', which this call does not have.",
        _ => null,
    };

    /// <summary>Whether the call's winner is the pin's own attempt.</summary>
    public bool HasWon<T>(RestartResult<T> result) => result is { Winner: { Attempt: 1 } run, IsTargetMet: not false }
        && (run.Seed, run.Solver) == (Held?.Seed, Held?.Solver);

    /// <summary>Pins the winner. False if that changes nothing.</summary>
    public bool Update(Run winner, CostUnit unit) => pins.File.Put(new Pin(_key, winner.Seed)
    {
        Solver = winner.Solver,
        Score = winner.Scored?.Score.ToString(),
        Cost = Pin.RoughCost(winner.Cost, unit),
        Program = pins.Program,
        Files = [.. Files().DistinctBy(file => file.Name).OrderBy(file => file.Name, StringComparer.Ordinal)],
    });

    /// <summary>What has changed since the pin was made, as a sentence.</summary>
    public string Changes()
    {
        string[] changed =
            [.. ChangedFiles(), .. Held!.Program is { } was && was != pins.Program ? (string[])["the program"] : []];
        return changed is []
            ? "Neither the program nor a file that the command names has changed since it was pinned."
            : $"Changed since it was pinned: {string.Join(", ", changed)}.";
    }

    private IEnumerable<FileDigest> Files() =>
        input is { } own ? pins.NamedFiles().Prepend(own with { Name = _key.Input }) : pins.NamedFiles();

    private IEnumerable<string> ChangedFiles() => Held!.Files.Except(Files()).Select(file => file.Name);

    /// <summary>Half of a timeout stays for the search, unless the pin is known to need more.</summary>
    private double CutoffFor(CostUnit unit, TimeSpan? timeout)
    {
        double half = unit.IsTime && timeout is { } limit ? limit.TotalSeconds / 2 : double.PositiveInfinity;
        return Held!.Cost is var (cost, name) && name == unit.Name
            ? Math.Min(cost * (ChangedFiles().Any() ? RoomIfChanged : RoomIfSame), Math.Max(half, cost))
            : half;
    }
}
