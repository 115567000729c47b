using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>A seeded command, or a portfolio of them, as a search.</summary>
internal sealed class CommandSearch : ISearch<CommandAttempt>, IDisposable
{
    // For how many seconds an open input must have been silent before an idle attempt seems to wait for it.
    private const double SilenceAfterOutput = 2, SilenceWithoutOutput = 5;

    private readonly Lock _gate = new();
    private readonly Spool _inputSoFar;
    private readonly HashSet<LiveAttempt> _live = [];
    private readonly HashSet<string> _warnings;
    private readonly LauncherPool _launchers;
    private readonly FailureStreak _streak;

    /// <param name="commands">One, or one for each of <see cref="Solvers"/>.</param>
    /// <param name="options">How they are run and judged.</param>
    public CommandSearch(IReadOnlyList<CommandTemplate> commands, CommandOptions options)
    {
        (Commands, Options, _streak) = (commands, options, new FailureStreak(options.Unit));
        (_inputSoFar, _warnings, _launchers) = (new Spool(), [], new LauncherPool());
        Pauser = new Pauser(options.Pause, options.Limits.Memory);
        Folders = new AttemptFolders(options.FolderParent);
        Input = StandardStreams.HasInput
            ? new(StandardStreams.OpenInput(), _inputSoFar) { IsStandardInput = !StandardStreams.IsInputReplaced }
            : null;
        Launchers.Announce(options.Warn);
    }

    private CommandSearch(CommandSearch whole, CommandOptions options)
    {
        (Commands, Solvers, Options, _streak) = (whole.Commands, whole.Solvers, options, new(options.Unit));
        (_inputSoFar, _warnings, _launchers) = (whole._inputSoFar, whole._warnings, whole._launchers);
        (Pauser, Folders, Input) = (whole.Pauser, whole.Folders, whole.Input);
    }

    public CostUnit Unit => Options.Unit;

    public bool CanResume => Options is { Pause: not PauseMode.Never, Count: null } && Launchers.CanPause;

    public bool NeedsSafeguards => true;

    public double Overhead => Options.Count is null ? 0 : CountRule.Overhead;

    public IReadOnlyList<string> Solvers { get; init; } = [];

    public IReadOnlyList<string> Features => Options.Watch?.Features ?? [];

    public IReadOnlyList<CommandTemplate> Commands { get; }

    public CommandOptions Options { get; }

    /// <summary>What <c>{instance}</c> stands for, in the search for one input of a batch.</summary>
    public string? Instance { get; private init; }

    public AttemptFolders Folders { get; }

    public Pauser Pauser { get; }

    public SharedInput? Input { get; }

    /// <summary>Of the attempts that did not succeed, the one to show if the call has no winner.</summary>
    public CommandAttempt? MostTelling { get; private set; }

    /// <summary>Whether the call was stopped by a final failure, or by the same failure again and again.</summary>
    public bool IsHopeless { get; private set; }

    bool ISearch.ReportsGlue => false;

    bool ISearch.IsAnytime => Options.Success.Score is { IsAnytime: true };

    /// <summary>The search for one input of a batch. It shares this one's folders, input and launchers.</summary>
    public CommandSearch ForInput(string instance, string? logFolder) =>
        new(this, Options with { LogFolder = logFolder }) { Instance = instance };

    public IRunner<CommandAttempt> CreateRunner(int solver) => NewRunner(solver);

    public CommandRunner NewRunner(int solver = 0) =>
        new(this, Commands[solver], Instance is null ? Launchers.Create() : _launchers.Borrow());

    /// <summary>
    /// Of two with the same score, the one with the proof is better. Otherwise the earlier one stays.
    /// </summary>
    public bool IsBetter(CommandAttempt answer, CommandAttempt held) => answer.IsFinal && !held.IsFinal;

    public void Discard(CommandAttempt answer)
    {
        answer.Dispose();
        PrivateFolder.Remove(answer.Values.Folder);
    }

    /// <summary>What takes an attempt's output, and passes it on to whoever wants it as it comes.</summary>
    public OutputCapture Capture(CommandAttempt attempt, IRunWatcher? watcher)
    {
        var output = new OutputCapture(
            attempt.Output, attempt.Error, watcher is null ? null : Options.Watch?.StartWatch(watcher))
        {
            Turns = attempt.Turns,
            Scores = Options.Success.Score is { IsLive: true } rule ? new ScoreWatch(rule) : null,
            Log = Options.LogFolder is { } folder ? new AttemptLog(folder, attempt, WarnOnce) : null,
        };
        if (Options.OnOutput is { } show)
        {
            attempt.IsShown = true;
            output.OnBlock = (isError, block) => show(attempt, isError, block);
        }

        return output;
    }

    public LiveAttempt Enrol(LiveAttempt live)
    {
        lock (_gate)
        {
            _live.Add(live);
            return live;
        }
    }

    /// <summary>Explains an attempt that waits for input, which may in turn wait for the attempt's output.</summary>
    public void NoteIdle(CommandAttempt attempt, IRunningProgram program)
    {
        if (!attempt.IsShown && Input!.SilentSeconds >= (attempt.HasOutput ? SilenceAfterOutput : SilenceWithoutOutput)
            && ((attempt.HasOutput && _inputSoFar.Length > 0) || program.IsReadingInput()))
        {
            WarnOnce("The command seems to wait for standard input, which is open but silent. Its output is held back "
                + "until it ends, so a dialogue with it cannot work. Send the whole input and close it, add </dev/null "
                + "if there is none, or add --live to see the output as it comes.");
        }
    }

    public void WarnOnce(string warning)
    {
        lock (_warnings)
        {
            if (_warnings.Add(warning))
            {
                Options.Warn(warning);
            }
        }
    }

    /// <summary>Takes note of how an attempt ended, and takes over one that lost.</summary>
    /// <param name="live">The attempt.</param>
    /// <param name="outcome">How it ended.</param>
    /// <param name="isAnswer">Whether it goes to the driver, which then owns it.</param>
    public void Book(LiveAttempt live, Outcome outcome, bool isAnswer)
    {
        CommandAttempt attempt = live.Attempt;
        Pauser.Forget(live);
        if (!isAnswer && !attempt.IsFinal)
        {
            PrivateFolder.Remove(attempt.Values.Folder);
        }

        if (attempt.Exit.IsOutputCutShort)
        {
            WarnOnce("The command exited, but left a process that still held its output open. That process was ended "
                + "after a wait, so the output may be incomplete. Have the command wait for it.");
        }

        lock (_gate)
        {
            _live.Remove(live);
            _streak.Add(attempt, outcome);
            attempt.EndsCall = attempt.IsFinal;
            if (!isAnswer)
            {
                BookLoss(attempt);
            }
        }
    }

    public void Dispose()
    {
        MostTelling?.Dispose();
        if (Instance is null)
        {
            _launchers.Dispose();
            _inputSoFar.Dispose();
            Folders.Dispose();
        }
    }

    private void BookLoss(CommandAttempt attempt)
    {
        // The failure that stopped the call stays the one to show, unless an earlier attempt has a final one.
        bool isMoreTelling = IsHopeless
            ? attempt.IsFinal && attempt.Number < MostTelling!.Number
            : !(attempt.Telling < MostTelling?.Telling);
        if (!IsHopeless)
        {
            // An attempt that has got past the point where the others fail may still succeed.
            IsHopeless = attempt.EndsCall |= Options.StopsOnRepeatedFailure && _streak.Alike >= FailureStreak.Limit
                && attempt.Failure is not null && !_live.Any(other => _streak.IsOutlastedBy(other.Cost));
            Options.OnLoss?.Invoke(attempt, _streak);
        }

        (isMoreTelling ? MostTelling : attempt)?.Dispose();
        MostTelling = isMoreTelling ? attempt : MostTelling;
    }
}
