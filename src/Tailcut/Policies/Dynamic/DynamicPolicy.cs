namespace Tailcut.Watching;

/// <summary>Follows the rules of a policy file.</summary>
internal sealed class DynamicPolicy(string name, RuleSet ruleSet) : Policy
{
    public RuleSet RuleSet => ruleSet;

    public override Scheduler Start(PolicyContext context)
    {
        RequireFit(context.Search);
        context.Explain?.Invoke($"The cutoffs come from the rules in {name}.");
        return new DynamicScheduler(ruleSet, context);
    }

    public override string ToString() => name;

    internal override InputException? Objection(ISearch search) =>
        PolicyFile.ObjectionToUnit(name, ruleSet.Unit, search) ?? ObjectionToFeatures(search.Features);

    private InputException? ObjectionToFeatures(IReadOnlyList<string> offered)
    {
        if (offered.Count == 0 && !ruleSet.Tree.IsBlind)
        {
            return new(name, "its rules watch each run, but these runs report nothing. "
                + "For a command, add the --watch that the runs were sampled with.");
        }

        return Array.IndexOf(ruleSet.Tree.FeaturesAmong(offered), -1) is >= 0 and var node
            ? new(name, $"its rules ask about '{ruleSet.Tree[node].Summary.Feature}', but these runs report only "
                + $"{string.Join(", ", offered.Take(20))}.")
            : null;
    }
}
