using System.Diagnostics;

namespace Tailcut.Processes.Smt;

/// <summary>
/// Stands between a client and its solver. Commands and replies pass through, and each check is a
/// <see cref="QueryCall"/>. A copy that wins speaks for the session until the assertions change. Then a solver with
/// the client's own names and order takes over again.
/// </summary>
internal sealed class SmtSession : IDisposable
{
    private const double StartSeconds = 0.01;

    private static readonly TimeSpan FirstIdleLook = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestIdleLook = TimeSpan.FromMilliseconds(200);

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly AssertionStack _stack = new();
    private readonly SolverPool _solvers;
    private readonly SessionOptions _options;
    private readonly Client _client;
    private readonly ClientInput _input;

    // The solver that gets the commands, and the untouched one. The latter is null while it would have to be rebuilt.
    private SolverProcess _speaker;
    private SolverProcess? _untouched;

    // The group of the commands that have been sent since the last mark, if any have.
    private CommandGroup? _unanswered;
    private (double Seconds, long Bytes) _loaded;
    private long _checks;
    private bool? _knowsMarks;
    private SmtCommand _lastCheck;
    private bool _hasErred, _wasRescued;

    public SmtSession(SolverCommand command, SessionOptions options, Client client)
    {
        (_options, _client) = (options, client);
        _solvers = new SolverPool(command, countsCpu: options.Unit != CostUnit.Seconds);
        _speaker = _untouched = _solvers.Start();
        _speaker.OnError = client.Error;
        _input = new ClientInput(client.Input);
    }

    /// <summary>Serves the client until the solver ends, and gives the solver's exit code.</summary>
    /// <exception cref="OperationCanceledException">The client has gone.</exception>
    public int Run()
    {
        while (NextBatch() is { } batch)
        {
            for (int at = 0; at < batch.Count && _speaker.Exit is null; at++)
            {
                if (EndsMarks(batch[at]))
                {
                    return Relay(batch[at..]);
                }

                Handle(batch[at]);
            }

            AwaitReplies();
        }

        return Relay([]);
    }

    public void Dispose()
    {
        _speaker.Dispose();
        _untouched?.Dispose();
        _solvers.Dispose();
    }

    /// <summary>Whether a command leaves the last check's model, core and statistics to be asked for.</summary>
    private static bool KeepsResult(CommandKind kind) =>
        kind is CommandKind.Option or CommandKind.Info or CommandKind.Function or CommandKind.Sort or CommandKind.Exit;

    /// <summary>Null once the input or the solver has ended. A solver may speak unasked, as for --version.</summary>
    private List<SmtCommand>? NextBatch()
    {
        for (TimeSpan look = FirstIdleLook; _speaker.Exit is null; look = look < LongestIdleLook ? 1.5 * look : look)
        {
            bool hasEnded = _input.HasEnded;
            if (_input.Take(look) is var batch && (batch is not null || hasEnded))
            {
                return batch;
            }

            PassOnOutput(0);
        }

        return null;
    }

    private bool EndsMarks(in SmtCommand command) => command.Kind is CommandKind.Exit or CommandKind.Unreadable
        || (command.Kind == CommandKind.Option && command.Word(0) == ":regular-output-channel"
            && command.Word(1) != "\"stdout\"")
        || !(_knowsMarks ??= KnowsMarks());

    private bool KnowsMarks()
    {
        bool knows = _solvers.KnowsMarks(_client.Gone);
        if (!knows)
        {
            _options.Report?.Invoke("The solver does not answer an echo command, so no query can be rescued.");
        }

        return knows;
    }

    private void Handle(in SmtCommand command)
    {
        // Errors must be traced to their group, and no reply may wait for a command that can take long.
        if (command.Group != _unanswered || command.Group == CommandGroup.Scope
            || (command.Group == CommandGroup.Other && command.Kind != CommandKind.Question))
        {
            AwaitReplies();
        }

        Prepare(command);
        if (_speaker.Exit is not null)
        {
            return;
        }

        if (command.Kind == CommandKind.Check)
        {
            Check(command);
            return;
        }

        _stack.Add(command);
        _speaker.Send(command);
        _unanswered = command.Group;
        _loaded.Bytes += command.Group == CommandGroup.Other ? 0 : command.Text.Length;
    }

    /// <summary>Settles which solver gets a command.</summary>
    private void Prepare(in SmtCommand command)
    {
        if (_speaker == _untouched || command.Kind is CommandKind.Question or CommandKind.Computation)
        {
            return;
        }

        if (KeepsResult(command.Kind))
        {
            DropUntouched();
            return;
        }

        AwaitReplies();
        _speaker.Dispose();
        if (command.Kind == CommandKind.Unknown)
        {
            // It may need the last check's result, as cvc5's block-model does.
            DropUntouched();
            _untouched = Rebuild([.. _stack.Commands, _lastCheck]);
        }

        _speaker = _untouched ??= Rebuild(_stack.Commands);
    }

    private SolverProcess Rebuild(IEnumerable<SmtCommand> commands)
    {
        SolverProcess solver = _speaker = _solvers.Start();
        solver.Replay(commands);
        solver.Mark();
        solver.Await(double.PositiveInfinity, _client.Gone);
        _client.Gone.ThrowIfCancellationRequested();

        // The client has had these replies already.
        solver.TakeOutput();
        solver.OnError = _client.Error;
        return solver;
    }

    private void DropUntouched()
    {
        _untouched?.Dispose();
        _untouched = null;
    }

    private void Check(in SmtCommand check)
    {
        SolverCommand command = _solvers.Command;
        double lifeLeft = command.SessionLimit - Stopwatch.GetElapsedTime(_start).TotalSeconds;
        var query = new Query(_stack, check, _solvers)
        {
            Number = ++_checks,
            LoadSeconds = StartSeconds + (_loaded.Seconds * _stack.Bytes / Math.Max(1, _loaded.Bytes)),
            TimeLimit = Math.Min(_stack.TimeLimit ?? command.CheckLimit, lifeLeft),
        };
        bool mayCopy = _stack.CanBeCopied && !command.WritesFiles;
        QueryAttempt winner = new QueryCall(query, _options, _client.Gone).Answer(_speaker, mayCopy);
        _speaker = winner.Solver;
        _speaker.OnError = _client.Error;
        PassOn(winner.Reply);
        _untouched = _untouched!.IsDisposed ? null : _untouched;
        _lastCheck = check;
        _wasRescued |= winner.Change != Change.Untouched;
    }

    private void AwaitReplies()
    {
        if (_unanswered is not { } group)
        {
            return;
        }

        _unanswered = null;
        double before = _speaker.Cost;
        _speaker.Mark();
        while (_speaker.IsBusy)
        {
            _stack.AddErrors(group, PassOnOutput(SolverProcess.Look));
        }

        _stack.AddErrors(group, PassOnOutput(0));
        _loaded.Seconds += group == CommandGroup.Other ? 0 : _speaker.Cost - before;
    }

    /// <summary>From here on, passes all through as it is, until the solver ends.</summary>
    private int Relay(List<SmtCommand> rest)
    {
        AwaitReplies();
        if (rest is [var first, ..] && _speaker.Exit is null)
        {
            Prepare(first.Kind == CommandKind.Exit ? first : first with { Kind = CommandKind.Unreadable });
        }

        SolverProcess solver = _speaker;
        solver.EndMarks();
        new Thread(() => RelayInput(solver, rest)) { IsBackground = true }.Start();
        do
        {
            PassOnOutput(SolverProcess.Look);
        }
        while (solver.Exit is null);

        // z3 exits with 1 if a session had any error, and a solver that took over has not seen them all.
        int code = solver.Exit.Value.ShellCode;
        return code == 0 && _hasErred && _wasRescued && _solvers.Command.IsZ3 ? 1 : code;
    }

    private void RelayInput(SolverProcess solver, List<SmtCommand> first)
    {
        for (List<SmtCommand>? batch = first; batch is not null; batch = _input.Take(Timeout.InfiniteTimeSpan))
        {
            solver.Relay(batch);
        }

        solver.CloseInput();
    }

    /// <summary>Waits at most so many seconds for output, and gives the errors in it.</summary>
    private List<string> PassOnOutput(double seconds)
    {
        _client.Gone.ThrowIfCancellationRequested();
        _speaker.Collect(seconds);
        return PassOn(_speaker.TakeOutput());
    }

    private List<string> PassOn(ReadOnlySpan<byte> reply)
    {
        if (!reply.IsEmpty)
        {
            _client.Output.Write(reply);
        }

        List<string> errors = ReplyReader.ErrorsIn(reply);
        _hasErred |= errors.Exists(error => error[0] == '(');
        return errors;
    }
}
