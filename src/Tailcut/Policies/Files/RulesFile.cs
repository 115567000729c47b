using static System.FormattableString;

namespace Tailcut.Watching;

/// <summary>
/// Writes a dynamic policy as a policy file, with its tree indented so that people can read and edit it.
/// </summary>
internal static class RulesFile
{
    public static void Write(TextWriter output, TrainedRules trained)
    {
        RuleSet ruleSet = trained.RuleSet;
        string kinds = ruleSet.Kinds.Length == 0
            ? ""
            : $"\n  \"kinds\": [\n{string.Join(",\n", ruleSet.Kinds.Select(Of))}\n  ],";
        output.Write(Invariant($$"""
            {
              "version": {{PolicyFile.Version}},
              "unit": {{PolicyFile.Quote(ruleSet.Unit.Name)}},
              "rules": {{Of(ruleSet, 0, "  ")}},
              "overhead": {{ruleSet.Overhead}},
              "patience": {{PolicyFile.Rounded(ruleSet.Patience)}},
              "fallback": {{ruleSet.Fallback}},{{kinds}}
              "learned": {
                "method": "dynamic",
                "runs": {{trained.Runs.Count}},
                "expected_cost": {{PolicyFile.Rounded(trained.Training)}},
                "cross_validated_cost": {{PolicyFile.Rounded(trained.HeldOut)}}
              }
            }

            """));
    }

    private static string Of(RuleSet ruleSet, int node, string indent)
    {
        Rule rule = ruleSet.Tree[node];
        string cutoff = $"\"cutoff\": {CutoffsAt(ruleSet, node)}", inner = indent + "  ";
        string wait = rule.Holds ? $"{cutoff}, \"at\": {rule.Checkpoint}, " : "";
        return rule.IsLeaf ? $"{{ {cutoff} }}" : Invariant($$"""
            { {{wait}}"if": {{PolicyFile.Quote(rule.Summary.ToString())}}, "above": {{rule.Threshold}},
            {{inner}}"then": {{Of(ruleSet, rule.High, inner)}},
            {{inner}}"else": {{Of(ruleSet, node + 1, inner)}} }
            """);
    }

    private static string Of(Kind kind) => $$"""
            { "share": {{PolicyFile.Rounded(kind.Share)}}, "costs": {{ListOf(kind.Costs)}},
              "chances": {{ListOf(kind.Chances)}},
              "unsolved": [{{string.Join(", ", kind.Unsolved.Select(ListOf))}}] }
        """;

    private static string CutoffsAt(RuleSet ruleSet, int node) => ruleSet.Plans is [var only]
        ? Invariant($"{only[node]}")
        : $"[{string.Join(", ", ruleSet.Plans.Select(plan => Invariant($"{plan[node]}")))}]";

    private static string ListOf(double[] values) =>
        $"[{string.Join(", ", values.Select(value => Invariant($"{value:G4}")))}]";
}
