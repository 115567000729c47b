namespace Tailcut.Cli;

/// <summary>Exit codes that scripts rely on. From 124 up they are those of timeout(1).</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The attempts allowed have run out.</summary>
    public const int GaveUp = 1;

    public const int BadInput = 2;

    /// <summary>A call on a cluster is still under way. This is EX_TEMPFAIL of sysexits.h.</summary>
    public const int NotYet = 75;

    public const int OutOfTime = 124;
    public const int OwnError = 125;
    public const int CannotExecute = 126;
    public const int NotFound = 127;
    public const int Cancelled = 130;

    /// <summary>Nobody reads the output any more. A shell gives this code for SIGPIPE.</summary>
    public const int ClientGone = 141;
}
