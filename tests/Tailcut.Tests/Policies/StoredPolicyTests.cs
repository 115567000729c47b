using Tailcut.Watching;

namespace Tailcut.Tests.Policies;

/// <summary>Each version's samples were written by <c>learn</c> in its time, and are never written again.</summary>
public sealed class StoredPolicyTests
{
    public static TheoryData<int> Versions => [.. Enumerable.Range(1, PolicyFile.Version)];

    [Theory]
    [MemberData(nameof(Versions))]
    public void A_stored_schedule_gives_its_steps(int version)
    {
        var search = new Portfolio(CostUnit.Steps, ["thorough", "quick"]);
        Scheduler scheduler = Load(version, "steps").Start(new(search, new("family", "a", "call", search.Unit)));

        Assert.Equal(
            [.. Enumerable.Repeat((1, 2), 7), (0, 300), .. Enumerable.Repeat((1, 2), 16), (1, 3), (0, 450)],
            Enumerable.Range(0, 26).Select(_ => scheduler.Next(0)).Select(step => (step.Solver, (int)step.Cutoff)));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Stored_rules_give_their_tree_and_kinds(int version)
    {
        RuleSet ruleSet = Assert.IsType<DynamicPolicy>(Load(version, "rules")).RuleSet;

        Assert.Equal(new Rule(0, 1, Summary.Parse("omen@1"), Threshold: 0, High: 2), ruleSet.Tree[0]);
        Assert.Equal([11, 0, 2350], ruleSet.Plans[3]);
        Assert.Equal([0, 0, 0, 0.25, 0.25, 0.25], ruleSet.Kinds[3].Chances);
        Assert.Equal((3686.67, 55), (ruleSet.Patience, ruleSet.Fallback));
    }

    private static Policy Load(int version, string kind) =>
        Policy.Load(Repository.Find($"tests/Tailcut.Tests/Policies/Samples/version-{version}-{kind}.json"));

    private sealed record Portfolio(CostUnit Unit, IReadOnlyList<string> Solvers) : ISearch;
}
