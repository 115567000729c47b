using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Constraints;

/// <summary>What the kinds of file that go to the constraint solver share: its engines and their settings.</summary>
internal abstract class ConstraintKind(string description, string extension)
    : ProblemKind(description, [extension], [EngineNames.Backtrack, EngineNames.Cdcl])
{
    protected static ConstraintOptions OptionsOf(ProblemRequest request) => new()
    {
        Engine = (request.Engine, request.Purpose) switch
        {
            (EngineNames.Cdcl, not Purpose.Solve) => throw new InputException(
                "--engine: The runs of cdcl learn from each other, so they are no sample and no tree. Use backtrack."),
            (EngineNames.Backtrack, _) or (_, not Purpose.Solve) => ConstraintEngine.Backtrack,
            _ => ConstraintEngine.Cdcl,
        },
        Branching = request.Branching,
        IgnoresOrder = request.IsFreeSearch,
        Noise = request.Noise.Noise,
        NoiseRank = request.Noise.NoiseRank,
        IsDeterministic = request.Noise.IsDeterministic,
        MaxSolutions = request.MaxSolutions,
        Gap = request.Gap,
        Jobs = request.Jobs,
    };

    protected static string EngineOf(ConstraintOptions options) =>
        options.Engine == ConstraintEngine.Backtrack ? EngineNames.Backtrack : EngineNames.Cdcl;

    protected static string FamilyOf(ProblemRequest request, ConstraintOptions options) =>
        request.FamilyOf(EngineOf(options)) + (options.Branching is { } rule
            ? $"-{rule.ToString().ToLowerInvariant()}"
            : options.IgnoresOrder ? "-free" : "");
}
