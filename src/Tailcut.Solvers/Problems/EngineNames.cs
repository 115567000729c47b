namespace Tailcut.Solvers.Problems;

/// <summary>The engines, as options, messages and the history name them.</summary>
internal static class EngineNames
{
    public const string Lookahead = "lookahead";
    public const string Cdcl = "cdcl";
    public const string Backtrack = "backtrack";
    public const string Tour = "tour";

    /// <summary>Both SAT engines in turns. It is chosen for some formulas, and cannot be asked for.</summary>
    public const string Interleaved = "interleaved";
}
