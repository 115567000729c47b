namespace Tailcut.Processes.Smt;

/// <summary>A check of a session's assertions, from which copies are made while the stack stands still.</summary>
internal sealed class Query(AssertionStack stack, SmtCommand check, SolverPool solvers)
{
    private readonly Lazy<AssertionOrder> _order = new(() => new AssertionOrder([.. stack.Commands]));
    private readonly Lazy<HashSet<ulong>> _names = new(() => Renaming.NamesIn([.. stack.Commands, check]));

    public AssertionStack Stack => stack;

    public SmtCommand Check => check;

    /// <summary>Its place among the session's checks, from 1.</summary>
    public long Number { get; init; }

    /// <summary>What lock files, the log and the history call it.</summary>
    public string Name => field ??= $"query {stack.DigestWith(check)}";

    /// <summary>About what a fresh solver needs to start and to read the assertions.</summary>
    public double LoadSeconds { get; init; }

    /// <summary>The seconds within which the client expects the reply.</summary>
    public double TimeLimit { get; init; } = double.PositiveInfinity;

    /// <summary>Starts a solver on a copy. Pins depend on it, so a change and a seed keep their copy.</summary>
    public QueryAttempt StartCopy(Change change, int seed)
    {
        SolverProcess solver = solvers.Start(change >= Change.Rename ? new Renaming(_names.Value, seed) : null);
        SmtCommand[] commands = _order.Value.Shuffled(new SeededRandom(seed));
        solver.Replay(change == Change.Reseed ? Reseeded(commands, solvers.Command.Reseeding(seed)) : commands);
        return new QueryAttempt(this, solver, change);
    }

    /// <summary>The seed is set at the start, and again wherever the client may have set another.</summary>
    private static IEnumerable<SmtCommand> Reseeded(SmtCommand[] commands, SmtCommand reseeding)
    {
        yield return reseeding;
        foreach (SmtCommand command in commands)
        {
            yield return command;
            if (command.Kind == CommandKind.Reset
                || (command.Kind == CommandKind.Option && command.Argument(0).EndsWith("seed"u8)))
            {
                yield return reseeding;
            }
        }
    }
}
