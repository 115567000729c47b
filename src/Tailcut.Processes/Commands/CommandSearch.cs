using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>A seeded command, or a portfolio of them, as a search whose cost is wall time.</summary>
internal sealed class CommandSearch : ISearch<CommandAttempt>, IDisposable
{
    private readonly Lock _gate = new();
    private readonly Spool _inputSoFar = new();
    private readonly FailureStreak _streak = new();

    /// <param name="commands">One, or one for each of <see cref="Solvers"/>.</param>
    /// <param name="options">How they are run and judged.</param>
    public CommandSearch(IReadOnlyList<CommandTemplate> commands, CommandOptions options)
    {
        Commands = commands;
        Options = options;
        Folders = new AttemptFolders(options.FolderParent);
        Input = StandardStreams.HasInput
            ? new(StandardStreams.OpenInput(), _inputSoFar) { IsStandardInput = !StandardStreams.IsInputReplaced }
            : null;
    }

    public CostUnit Unit => CostUnit.Seconds;

    public IReadOnlyList<string> Solvers { get; init; } = [];

    public IReadOnlyList<string> Features => Options.Watch?.Features ?? [];

    public IReadOnlyList<CommandTemplate> Commands { get; }

    public CommandOptions Options { get; }

    public AttemptFolders Folders { get; }

    public SharedInput? Input { get; }

    /// <summary>The latest attempt that did not succeed, to show when the call gives up.</summary>
    public CommandAttempt? LastLoss { get; private set; }

    /// <summary>Whether the call was stopped by the same failure again and again.</summary>
    public bool IsHopeless { get; private set; }

    public IRunner<CommandAttempt> CreateRunner(int solver) => NewRunner(solver);

    public CommandRunner NewRunner(int solver = 0) => new(this, Commands[solver], Launchers.Create());

    public bool IsBetter(CommandAttempt answer, CommandAttempt held) =>
        Options.Success.Score?.Prefers(answer.Score, held.Score) == true;

    public void Discard(CommandAttempt answer)
    {
        answer.Dispose();
        PrivateFolder.Remove(answer.Values.Folder);
    }

    /// <summary>Takes note of how an attempt ended, and takes over one that lost.</summary>
    public void Book(CommandAttempt attempt, Outcome outcome)
    {
        if (outcome != Outcome.Solved)
        {
            PrivateFolder.Remove(attempt.Values.Folder);
        }

        lock (_gate)
        {
            _streak.Add(attempt, outcome);
            if (outcome == Outcome.Solved)
            {
                return;
            }

            // The failure that stopped the call is the one to show, not a run that was cut because of it.
            if (IsHopeless)
            {
                attempt.Dispose();
                return;
            }

            LastLoss?.Dispose();
            LastLoss = attempt;
            IsHopeless = Options.StopsOnRepeatedFailure && _streak.Alike >= FailureStreak.Limit;
            Options.OnLoss?.Invoke(attempt, _streak.Length);
        }
    }

    public void Dispose()
    {
        LastLoss?.Dispose();
        _inputSoFar.Dispose();
        Folders.Dispose();
    }
}
