namespace Tailcut.Records.Tests;

public sealed class StabilityJsonTests
{
    private const string Result = """
        {"version": 1, "master_seed": 7, "instances": [
          {"instance": "./a.smt2", "solver": null, "verdict": "too_slow", "runs": 22, "solved": 1, "digest": "ab"}]}
        """;

    [Fact]
    public void An_input_is_found_however_its_path_begins()
    {
        Baseline baseline = Read(Result);

        Assert.Equal(7, baseline.MasterSeed);
        Assert.Equal(
            new BaselineEntry(StabilityVerdict.TooSlow, new(1, 22), "ab"), baseline.Find(new InputStability("a.smt2")));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "newer Tailcut")]
    [InlineData("instances", "families", "no result of stability")]
    [InlineData("too_slow", "restart", "no verdict")]
    [InlineData("22", "0", "sound counts")]
    [InlineData("}]}", "}", "old.json:2:")]
    public void Another_file_is_refused(string part, string replacement, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Result.Replace(part, replacement))).Message);

    [Fact]
    public void Any_mutant_is_read_or_refused_plainly() => Mutator.Check(1000, [Result], mutant =>
    {
        try
        {
            Read(mutant);
        }
        catch (InputException fault)
        {
            Mutator.AssertPlain(fault.Message);
        }
    });

    private static Baseline Read(string text) => StabilityJson.Read(Mutator.StreamOf(text), "old.json");
}
