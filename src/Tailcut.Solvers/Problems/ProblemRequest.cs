using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Problems;

/// <summary>What a problem is opened for.</summary>
internal enum Purpose
{
    Solve,

    /// <summary>Runs must be independent of each other, and nothing is printed.</summary>
    Sample,

    /// <summary>The engine must search a tree, and nothing is printed.</summary>
    Estimate,
}

/// <summary>An input file.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Extension">In lower case, with the dot.</param>
/// <param name="Open">Gives its content, unpacked.</param>
/// <param name="Warn">Takes what the reader finds odd in it.</param>
internal sealed record ProblemFile(string Name, string Extension, Func<Stream> Open, Action<string> Warn)
{
    public T Read<T>(Func<Stream, string, Action<string>, T> read)
    {
        using Stream content = Open();
        return read(content, Name, Warn);
    }
}

/// <summary>The files of one problem, and how to search it. A kind reads only the settings that apply to it.</summary>
internal sealed record ProblemRequest(IReadOnlyList<ProblemFile> Files, Purpose Purpose)
{
    /// <summary>The file that holds the problem itself, which is the last.</summary>
    public ProblemFile File => Files[^1];

    public ProblemKind Kind => ProblemKind.Of(Files);

    /// <summary>One of the kind's engines, or null to let the kind choose.</summary>
    public string? Engine { get; init; }

    public int Jobs { get; init; } = 1;

    /// <summary>The policy that will restart the search, if that is settled. The engine is chosen to fit it.</summary>
    public Policy? Policy { get; init; }

    public LookaheadOptions Noise { get; init; } = new();

    public bool HasNoise => Noise != new LookaheadOptions();

    /// <summary>Formulas: named settings of the look-ahead engine, among which the policy chooses.</summary>
    public OrderedDictionary<string, LookaheadOptions> Solvers { get; init; } = [];

    /// <summary>Formulas: opens the file for a proof, if one is wanted.</summary>
    public Func<Stream>? OpenProof { get; init; }

    public ProofFormat ProofFormat { get; init; }

    /// <summary>Models and graphs: replaces the problem's own order of search.</summary>
    public Branching? Branching { get; init; }

    /// <summary>Models: whether to ignore the search and restart annotations.</summary>
    public bool IsFreeSearch { get; init; }

    /// <summary>Models: see <see cref="ConstraintOptions.MaxSolutions"/>.</summary>
    public long? MaxSolutions { get; init; }

    /// <summary>Models: see <see cref="ConstraintOptions.Gap"/>.</summary>
    public double Gap { get; init; }

    /// <summary>Models: opens the output, if solutions are to be printed as they are found.</summary>
    public Func<TextWriter>? OpenLiveOutput { get; init; }

    /// <summary>Models: whether statistics follow the answer.</summary>
    public bool PrintsStatistics { get; init; }

    /// <summary>Graphs: the most colours allowed, or null to find the fewest.</summary>
    public int? Colours { get; init; }

    /// <summary>Takes an answer that is found early, in case the time runs out before the search begins.</summary>
    public Action<SolveReport>? OnEarlyAnswer { get; init; }

    public Problem Open() => Kind.Open(this);

    /// <summary>The history's family for an engine's runs under this noise.</summary>
    public string FamilyOf(string engine) => Noise switch
    {
        { Noise: { } percent } => $"solve-{engine}-noise:{percent}",
        { NoiseRank: { } fraction } => $"solve-{engine}-noise-rank:{fraction}",
        { IsDeterministic: true } => $"solve-{engine}-deterministic",
        _ => $"solve-{engine}",
    };
}
