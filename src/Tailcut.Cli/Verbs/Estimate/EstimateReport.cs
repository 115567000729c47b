using static Tailcut.TreeWords;

namespace Tailcut.Cli;

/// <summary>What <c>estimate</c> found.</summary>
/// <param name="Reading">Null if the search reached no leaf.</param>
/// <param name="Engine">Whose tree it is; null if the time ran out before one was chosen.</param>
/// <param name="MasterSeed">Names the tree.</param>
/// <param name="Cost">The backtracks that were searched.</param>
/// <param name="Elapsed">The seconds that they took, with the probes.</param>
internal sealed record EstimateReport(
    TreeReading? Reading, string? Engine, long MasterSeed, double Cost, double Elapsed)
{
    public bool MayBeLong => Reading is not null && Seconds(Reading, Reading.Estimate.High) > 60;

    public void Print(TextWriter output)
    {
        string how = $"{Words.Cost(Cost, CostUnit.Backtracks)} and {Words.Time(Elapsed)}, --seed {MasterSeed}";
        output.WriteLine(Reading?.Estimate switch
        {
            null => $"The {Engine} engine reached no leaf in {Words.Time(Elapsed)}. Give a longer --timeout.",
            { IsFinished: true, Nodes: var nodes } =>
                $"The {Engine} engine has already finished: {Words.Count(nodes, "node")}, in {how}.",
            var estimate => $"""
                The {Engine} engine would exhaust its tree in {Time(Reading)}, on one job.{Caveat(Reading)}

                  size       {Size(estimate.Size)} nodes, likely {Size(estimate.Low)} to {Size(estimate.High)}
                  searched   {Share(estimate)}, in {how}
                  weighted   {Size(estimate.Weighted)}
                  recursive  {Size(estimate.Recursive)}
                  Knuth      {(estimate.Knuth is { } knuth ? Size(knuth) : "no probes")}
                """,
        });
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        TreeEstimate? estimate = Reading?.Estimate;
        json.WriteString("engine", Engine);
        json.WriteNumber("master_seed", MasterSeed);
        json.WriteBoolean("finished", estimate?.IsFinished == true);
        json.WriteNumberOrNull("nodes", estimate?.Nodes);
        json.WriteNumber("backtracks", Cost);
        json.WriteNumberOrNull("size", estimate?.Size.Value);
        json.WriteNumberOrNull("log10_size", estimate?.Size.Log10);
        json.WriteNumberOrNull("low", estimate?.Low.Value);
        json.WriteNumberOrNull("high", estimate?.High.Value);
        json.WriteNumberOrNull("knuth", estimate?.Knuth?.Value);
        json.WriteNumberOrNull("weighted", estimate?.Weighted.Value);
        json.WriteNumberOrNull("recursive", estimate?.Recursive.Value);
        json.WriteNumberOrNull("low_seconds", Reading is null ? null : Seconds(Reading, Reading.Estimate.Low));
        json.WriteNumberOrNull("high_seconds", Reading is null ? null : Seconds(Reading, Reading.Estimate.High));
        json.WriteNumber("seconds", Elapsed);
    }

    private static string Caveat(TreeReading reading) =>
        reading.MayEndEarly ? "\nA solution may end the search much sooner." : "";
}
