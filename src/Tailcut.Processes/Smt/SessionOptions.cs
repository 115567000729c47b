namespace Tailcut.Processes.Smt;

/// <summary>The copy that won a query.</summary>
/// <param name="Change">How it differs from the query.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Cost">What its check took.</param>
internal readonly record struct WinningCopy(Change Change, int Seed, double Cost);

/// <summary>Keeps the winning copies from one session to the next, by the names of their queries.</summary>
internal interface IQueryPins
{
    /// <summary>Whether only pinned copies may run.</summary>
    bool IsLocked { get; }

    WinningCopy? Find(string query);

    void Put(string query, WinningCopy copy);
}

/// <summary>How a session restarts its queries.</summary>
internal sealed record SessionOptions
{
    public const double DefaultUnknownBudget = 2;

    /// <summary>The policy, jobs, seed, history and log, for the call that each query is.</summary>
    public RestartOptions Restarts { get; init; } = new();

    /// <summary>Wall time or CPU time.</summary>
    public CostUnit Unit { get; init; } = CostUnit.Seconds;

    /// <summary>The seconds that copies may take after the session has answered <c>unknown</c>.</summary>
    public double UnknownBudget { get; init; } = DefaultUnknownBudget;

    public IQueryPins? Pins { get; init; }

    /// <summary>Takes a line for the user about each rescue.</summary>
    public Action<string>? Report { get; init; }
}
