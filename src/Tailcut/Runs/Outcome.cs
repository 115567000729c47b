namespace Tailcut;

/// <summary>How a run ended.</summary>
public enum Outcome
{
    /// <summary>It gave an answer. A proof that there is no solution is an answer.</summary>
    Solved,

    /// <summary>It was stopped from outside, so its true cost is larger.</summary>
    CutOff,

    /// <summary>It ended by itself with no answer.</summary>
    Failed,
}
