using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>The options that only <c>learn --method dynamic</c> has.</summary>
internal static class DynamicFlags
{
    public static readonly Option<string?> Html = Flag.Output("--html",
        "dynamic: write the rules and their curves as one self-contained page.");

    private static readonly (string Word, Variant? Value)[] Variants =
        [("n-ary", Variant.Nary), ("binary", Variant.Binary), ("naive", Variant.Naive)];

    private static readonly (string Word, Assumption? Value)[] Assumptions =
        [("independent", Assumption.Independent), ("dependent", Assumption.Dependent)];

    private static readonly Option<Variant?> Shape = Flag.Choice("--variant", "V",
        "dynamic: n-ary (the default), or the paper's binary or naive.", Variants);

    private static readonly Option<Assumption?> Assume = Flag.Choice("--assume", "RUNS",
        "dynamic: dependent if a call stays with one instance, independent if each run draws a new one. "
        + "Default: dependent if several instances have several runs.", Assumptions);

    private static readonly Option<int?> Horizon = Flag.Number("--horizon", "N",
        "dynamic: judge each run once, after N reports. Default: chosen on held-out runs.",
        1, SummaryLayout.MaxHorizon);

    public static Option[] All => [Shape, Assume, Horizon, Html];

    public static string NameOf(Variant variant) => Variants.First(choice => choice.Value == variant).Word;

    public static string NameOf(Assumption assumption) => Assumptions.First(choice => choice.Value == assumption).Word;

    public static DynamicOptions Read(ParseResult arguments) => new()
    {
        Variant = arguments.GetValue(Shape) ?? Variant.Nary,
        Assumption = arguments.GetValue(Assume),
        Horizon = arguments.GetValue(Horizon),
    };
}
