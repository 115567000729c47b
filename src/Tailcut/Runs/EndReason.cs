using System.Globalization;

namespace Tailcut;

/// <summary>What can end a run.</summary>
internal enum EndKind
{
    /// <summary>Anything that a search names in its own words.</summary>
    Other,
    Solved,
    Failed,

    /// <summary>It reached the cutoff that the policy gave it.</summary>
    Cutoff,

    /// <summary>A watcher cut it early.</summary>
    Watch,

    /// <summary>It was silent for too long.</summary>
    Stall,

    /// <summary>Another run won.</summary>
    Race,
    Timeout,
    Interrupt,

    /// <summary>The call gave up, or met an error.</summary>
    Abandoned,

    /// <summary>Its worker on a cluster ended.</summary>
    Lost,

    /// <summary>It turned to a proof that several workers share, so it is no sample.</summary>
    Shared,

    /// <summary>A command exited with a code that is no success.</summary>
    Exit,

    /// <summary>A command died of a signal.</summary>
    Signal,
    NoMatch,
    NoScore,

    /// <summary>The checking command refused its answer.</summary>
    Check,

    /// <summary>A command passed its limit of memory.</summary>
    Memory,

    /// <summary>A command that counts its own cost printed none.</summary>
    NoCount,

    /// <summary>A command could not be left paused, or not be resumed safely, and was ended instead.</summary>
    Conflict,

    /// <summary>Its score had stopped improving.</summary>
    Stuck,

    /// <summary>It gave an answer, but one short of the call's target.</summary>
    MissedTarget,
}

/// <summary>Why a run ended. Its text is <see cref="Run.Reason"/>, which logs and histories store.</summary>
/// <param name="Kind">What ended it.</param>
/// <param name="Code">The exit code or the signal's number, for those two kinds.</param>
internal readonly record struct EndReason(EndKind Kind, int Code = 0)
{
    // In the order of the kinds. Stored data holds these words, so they never change.
    private static readonly string[] Texts =
    [
        "", "solved", "failed", "cutoff", "watch", "stall", "race", "timeout", "interrupt", "abandoned", "lost",
        "shared", "exit", "signal", "no match", "no score", "check", "memory", "no count", "conflict", "stuck",
        "missed target",
    ];

    /// <summary>Whether the end of its call cut the run short, so that the cut says nothing of the policy.</summary>
    public bool IsByCall => Kind is EndKind.Interrupt or EndKind.Timeout or EndKind.Abandoned;

    public static implicit operator EndReason(EndKind kind) => new(kind);

    public static EndReason Parse(string? text)
    {
        int space = text?.IndexOf(' ') ?? -1;
        return space > 0 && int.TryParse(text.AsSpan(space + 1), CultureInfo.InvariantCulture, out int code)
            ? new EndReason(KindOf(text![..space]), code)
            : KindOf(text);
    }

    public override string ToString() =>
        Kind is EndKind.Exit or EndKind.Signal ? $"{Texts[(int)Kind]} {Code}" : Texts[(int)Kind];

    private static EndKind KindOf(string? word) => (EndKind)Math.Max(0, Array.IndexOf(Texts, word));
}
