using System.Text;

namespace Tailcut.Processes;

/// <summary>When an attempt that ended by itself is a success. Every test that is given must pass.</summary>
internal sealed record SuccessRule
{
    /// <summary>If null, 0 is required, unless a pattern or a check decides.</summary>
    public IReadOnlyList<int>? ExitCodes { get; init; }

    public OutputPattern? Pattern { get; init; }

    /// <summary>Reads the attempt's output as its input, and exits with 0 to accept it.</summary>
    public CommandTemplate? Check { get; init; }

    public ScoreRule? Score { get; init; }

    /// <summary>Whether the exit code alone decides, so that it is the call's too.</summary>
    public bool IsByExitCode => Pattern is null && Check is null && Score is null;

    /// <summary>Whether the user has not said what a success is, so that any exit with 0 is one.</summary>
    public bool IsByDefault => IsByExitCode && ExitCodes is null;

    /// <summary>Why the checking command refused, or null.</summary>
    /// <exception cref="CannotStartException">The shell could not run it.</exception>
    public static EndReason? JudgeCheck(Exit exit, Spool output)
    {
        if (exit is { Cause: ExitCause.Exited, Code: 126 or 127 })
        {
            Span<byte> start = stackalloc byte[500];
            string said = Encoding.UTF8.GetString(start[..output.Read(0, start)]).Trim();
            throw new CannotStartException($"The checking command cannot start: {said}", isMissing: exit.Code == 127);
        }

        return exit is { Cause: ExitCause.Exited, Code: 0 } ? null : EndKind.Check;
    }

    public bool Accepts(int exitCode) =>
        ExitCodes?.Contains(exitCode) ?? (exitCode == 0 || Pattern is not null || Check is not null);

    /// <summary>Applies all but the check, and notes the score. Gives the reason for a failure, or null.</summary>
    public EndReason? Judge(CommandAttempt attempt)
    {
        if (attempt.Exit.Cause == ExitCause.OutOfMemory)
        {
            return EndKind.Memory;
        }

        if (attempt.Exit.Cause == ExitCause.Signalled)
        {
            return new EndReason(EndKind.Signal, attempt.Exit.Code);
        }

        if (!Accepts(attempt.Exit.Code))
        {
            return new EndReason(EndKind.Exit, attempt.Exit.Code);
        }

        if (Pattern?.IsIn(attempt) == false)
        {
            return EndKind.NoMatch;
        }

        attempt.Score = Score?.Read(attempt);
        return Score is not null && attempt.Score is null ? EndKind.NoScore : null;
    }
}
