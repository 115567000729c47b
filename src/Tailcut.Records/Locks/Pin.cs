namespace Tailcut.Records;

/// <summary>What an entry of a lock file is for.</summary>
/// <param name="Input">A path from the lock file's folder, or another name that is the same on every machine.</param>
/// <param name="Command">As <see cref="PortableNames.OfCommand"/> writes it.</param>
internal readonly record struct PinKey(string Input, string Command) : IComparable<PinKey>
{
    public int CompareTo(PinKey other) => string.CompareOrdinal(Input, other.Input) is not 0 and var order
        ? order
        : string.CompareOrdinal(Command, other.Command);
}

/// <summary>A file that a command read, and a digest of its content.</summary>
internal readonly record struct FileDigest(string Name, string Digest);

/// <summary>An entry of a lock file: the attempt that won for one input and command.</summary>
/// <param name="Key">The input and the command.</param>
/// <param name="Seed">The winner's.</param>
internal sealed record Pin(PinKey Key, int Seed)
{
    private const double LeastCost = 0.5;

    /// <summary>The solver, options or change of the input that won, where there was a choice.</summary>
    public string? Solver { get; init; }

    /// <summary>The winner's score, as text.</summary>
    public string? Score { get; init; }

    /// <summary>What the winner cost at most, from <see cref="RoughCost"/>, and the name of its unit.</summary>
    public (double Value, string Unit)? Cost { get; init; }

    /// <summary>A digest of the program.</summary>
    public string? Program { get; init; }

    /// <summary>The input files, by name.</summary>
    public IReadOnlyList<FileDigest> Files { get; init; } = [];

    /// <summary>The comment lines that a person wrote above the entry or in it.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>Rounds up to 0.5, 1, 2, 5, 10 and so on, so that the noise of a clock seldom shows.</summary>
    public static (double Value, string Unit) RoughCost(double cost, CostUnit unit)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(1, cost))));
        double[] steps = [LeastCost, decade, 2 * decade, 5 * decade, 10 * decade];
        return (steps.First(step => step >= cost), unit.Name);
    }

    /// <summary>Whether they differ in nothing but cost and comments, which are no reason to change the file.</summary>
    public bool IsLike(Pin other) =>
        (Key, Seed, Solver, Score, Program) == (other.Key, other.Seed, other.Solver, other.Score, other.Program)
        && Files.SequenceEqual(other.Files);
}
