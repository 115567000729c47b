using Tailcut.Testing;

namespace Tailcut.Tests.Watching;

public sealed class RulesFileTests
{
    private const string FirstVersion = """
        {
          "version": 1,
          "unit": "steps",
          "rules": { "cutoff": 6, "at": 5, "if": "omen.max@5", "above": 0.5,
            "then": { "cutoff": [200, 2000] },
            "else": { "cutoff": 0 } },
          "overhead": 0,
          "patience": 9000,
          "fallback": 150,
          "kinds": [
            { "share": 0.9, "costs": [17, 17], "chances": [0.1, 0.09], "unsolved": [[0, 0.9, 0], [0, 0.9, 0]] },
            { "share": 0.1, "costs": [25, 105], "chances": [0, 0.1], "unsolved": [[0, 0.9, 0.1], [0, 0.9, 0]] }
          ]
        }
        """;

    [Fact]
    public void A_first_version_file_cuts_runs_and_changes_its_mind_about_the_instance()
    {
        Queue<Case> fates = new([new(1000, _ => 0), new(1000, _ => 1), new(1000, _ => 0), new(1000, _ => 1)]);
        List<double> costs = [];

        Watched.Call(_ => fates.Dequeue(), Watched.Options with
        {
            Policy = Watched.Read(FirstVersion),
            OnRun = (_, run) => costs.Add(run.Cost),
        });

        Assert.Equal([5, 205, 5, 1000], costs);
    }

    [Theory]
    [InlineData("\"above\": 0.5,", "", ":4: a question needs")]
    [InlineData("\"above\": 0.5", "\"above\": \"half\"", ":4: \"above\" must be")]
    [InlineData("\"at\": 5", "\"at\": 0", ":4: \"at\" must be")]
    [InlineData("\"cutoff\": 6", "\"cutoff\": 0", ":4: a cutoff must be")]
    [InlineData("{ \"cutoff\": 0 }", "{}", ":6: a run stays at this rule")]
    [InlineData("{ \"cutoff\": 0 }", "{ \"cut\": 0 }", ":6: a rule may have")]
    [InlineData("[200, 2000]", "[1, 2, 3]", ":5: a run stays at this rule")]
    [InlineData("[0, 0.9, 0.1]", "[0]", "do not match")]
    [InlineData("\"overhead\": 0", "\"steps\": [1]", "both")]
    [InlineData("\"steps\"", "\" \"", "what its cutoffs count")]
    public void A_fault_is_named_with_its_line(string good, string bad, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => Watched.Read(FirstVersion.Replace(good, bad, StringComparison.Ordinal)))
            .Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("omen.max", "luck.max", "only omen, noise")]
    [InlineData("\"steps\"", "\"seconds\"", "count seconds")]
    public void Rules_for_another_search_are_refused(string good, string bad, string message)
    {
        Policy policy = Watched.Read(FirstVersion.Replace(good, bad, StringComparison.Ordinal));

        Assert.Contains(
            message, Assert.Throws<InputException>(() => Watched.MeanCost(Watched.Telling, policy)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Deep_nesting_is_refused() => Assert.Contains(
        "at most 40 deep",
        Assert.Throws<InputException>(() => Watched.Read(
            $$"""{ "version": 1, "rules": {{string.Concat(Enumerable.Repeat("{ \"then\": ", 100_000))}}""")).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_damaged_file_runs_or_gets_a_message()
    {
        const string Steps =
            """{ "version": 1, "unit": "steps", "steps": [3, { "cutoff": 200, "runs": 9 }], "growth": 2 }""";
        int played = 0;
        Mutator.Check(6000, [FirstVersion, Steps], text =>
        {
            try
            {
                Watched.Call(Watched.Telling, Watched.Options with { Policy = Watched.Read(text), MaxAttempts = 30 });
                played++;
            }
            catch (InputException refusal)
            {
                Mutator.AssertPlain(refusal.Message);
            }
        });

        Assert.True(played > 30);
    }
}
