namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>The engine's settings. Tests draw them at random, to make rare paths common.</summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    /// <summary>The first value of every variable: 1 or −1.</summary>
    public sbyte InitialPhase { get; init; } = 1;

    /// <summary>Whether the variables start in a random order, and not in the formula's.</summary>
    public bool Shuffles { get; init; }

    public bool StartsStable { get; init; }

    public bool ReusesTrail { get; init; } = true;

    public bool Shrinks { get; init; } = true;

    /// <summary>The stable mode bumps reasons too while there are fewer decisions than this to a conflict.</summary>
    public double ReasonBumpRate { get; init; } = 10;

    /// <summary>How many random decisions begin each focused turn.</summary>
    public int ChanceDecisions { get; init; } = 4;

    public double ScoreDecay { get; init; } = 0.95;

    public double MaxScore { get; init; } = 1e150;

    public long MaxStamp { get; init; } = uint.MaxValue;

    public int FirstModeConflicts { get; init; } = 1000;

    /// <summary>The n-th turn of a mode is n to this power times the first.</summary>
    public double ModeGrowth { get; init; } = 2;

    /// <summary>Conflicts between reductions, times the square root of their count.</summary>
    public int ReduceInterval { get; init; } = 500;

    /// <summary>The share of the unprotected learned clauses that a reduction keeps.</summary>
    public double KeptShare { get; init; } = 0.25;

    /// <summary>Conflicts between resets of the phases, times their count.</summary>
    public int RephaseInterval { get; init; } = 1000;

    /// <summary>Conflicts between rounds of probing and vivification, times their count.</summary>
    public int ProbeInterval { get; init; } = 2000;

    /// <summary>Conflicts between rounds of elimination, times their count.</summary>
    public int EliminateInterval { get; init; } = 4000;

    /// <summary>The least search between two simplifications, in passes over all the clauses.</summary>
    public double PassesBetweenRounds { get; init; } = 10;

    /// <summary>The least search before the first simplification, in the same passes.</summary>
    public double PassesBeforeFirstRound { get; init; } = 20;

    /// <summary>The most clauses that eliminating a variable may add, in the end.</summary>
    public int MaxGrowth { get; init; } = 16;

    public int MaxResolventSize { get; init; } = 100;

    public int MaxOccurrences { get; init; } = 1000;

    public bool FindsGates { get; init; } = true;

    public bool MergesGates { get; init; } = true;

    /// <summary>The work that sweeping may lose on failed tries, in passes over all the clauses.</summary>
    public double SweepPasses { get; init; } = 10;

    /// <summary>Whether to look for pigeonholes. Only one worker may, since the proof defines new variables.</summary>
    public bool CountsPigeons { get; init; } = true;

    /// <summary>The work that the first elimination may do, in passes over all the clauses.</summary>
    public double FirstEliminatePasses { get; init; } = 200;

    // Each effort is a technique's ticks for one of the search's.
    public double EliminateEffort { get; init; } = 0.2;

    public double ProbeEffort { get; init; } = 0.05;

    public double VivifyEffort { get; init; } = 0.3;

    public double VivifyOriginalEffort { get; init; } = 0.03;

    public double WalkEffort { get; init; } = 0.05;

    /// <summary>Conflicts between looks at what other workers have learned.</summary>
    public int ImportInterval { get; init; } = 300;

    /// <summary>How many literals the workers' exchange holds before it drops the oldest.</summary>
    public int ExchangeCapacity { get; init; } = 1 << 20;

    /// <summary>The settings of one of several workers. The first keeps these; the others differ from it.</summary>
    public Tuning ForWorker(int worker) => worker == 0 ? this : this with
    {
        CountsPigeons = false,
        StartsStable = worker % 2 == 1,
        InitialPhase = (sbyte)(worker % 4 is 1 or 2 ? -InitialPhase : InitialPhase),
        Shuffles = Shuffles || worker > 1,
    };
}
