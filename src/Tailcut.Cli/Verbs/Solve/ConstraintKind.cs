using System.CommandLine;
using Tailcut.Solvers.Constraints;

namespace Tailcut.Cli;

/// <summary>What the kinds of file that go to the constraint solver share: its engines and its branching.</summary>
internal abstract class ConstraintKind : ProblemKind
{
    private const string Backtrack = "backtrack";
    private const string Cdcl = "cdcl";

    private static readonly OrderedDictionary<string, Branching?> Rules = new()
    {
        ["auto"] = null,
        ["first-fail"] = Branching.FirstFail,
        ["brelaz"] = Branching.Brelaz,
        ["dom-wdeg"] = Branching.DomOverWdeg,
    };

    private static readonly Option<string?> Rule = Flag.Word("--branching", "B",
        "Branch by first-fail, brelaz or dom-wdeg, whatever the model asks for.", Rules.Keys);

    public sealed override IReadOnlyList<string> Engines => [Backtrack, Cdcl];

    public override IReadOnlyList<Option> Options => [Rule, .. NoiseOptions.All];

    public static string NameOf(ConstraintOptions options) =>
        options.Engine == ConstraintEngine.Backtrack ? Backtrack : Cdcl;

    /// <summary>What the history's family adds for the settings that change a run.</summary>
    public static string Suffix(ConstraintOptions options) =>
        options.Branching is { } rule ? $"-{rule.ToString().ToLowerInvariant()}" : options.IgnoresOrder ? "-free" : "";

    protected static ConstraintOptions OptionsOf(ProblemRequest request) => new()
    {
        Engine = (request.Engine, request.Purpose) switch
        {
            (Cdcl, not Purpose.Solve) => throw new InputException(
                "--engine: The runs of cdcl learn from each other, so they are no sample and no tree. Use backtrack."),
            (Backtrack, _) or (_, not Purpose.Solve) => ConstraintEngine.Backtrack,
            _ => ConstraintEngine.Cdcl,
        },
        Branching = Rules[request.Arguments.GetValue(Rule) ?? "auto"],
        Noise = request.Noise.Noise,
        NoiseRank = request.Noise.NoiseRank,
        IsDeterministic = request.Noise.IsDeterministic,
        Jobs = request.Jobs,
    };
}
