using System.Globalization;

namespace Tailcut.Cli;

/// <summary>One input as every format shows it.</summary>
/// <param name="Input">Its runs and verdict.</param>
/// <param name="Fails">Whether it fails the build.</param>
/// <param name="Change">How it compares with the baseline, if there is one.</param>
/// <param name="Earlier">What the baseline says of it, if anything.</param>
internal sealed record StabilityRow(InputStability Input, bool Fails, BaselineChange? Change, BaselineEntry? Earlier)
{
    public string Name => Input.Solver is null ? Input.Name : $"{Input.Name} ({Input.Solver})";

    public string Verdict => WordsFor(Input.Verdict);

    public string ChangeInWords => Change switch
    {
        null or BaselineChange.Same => "",
        BaselineChange.New => "new",
        BaselineChange.Worse => $"worse: {Was}",
        BaselineChange.PerhapsWorse => $"perhaps worse: {Was}",
        _ => $"better: {Was}",
    };

    private string Was => $"was {WordsFor(Earlier!.Verdict)}, {Earlier.Count.Solved}/{Earlier.Count.Runs}";

    public static string WordsFor(StabilityVerdict verdict) => StabilityJson.WordFor(verdict).Replace('_', ' ');
}

/// <summary>The verdicts, worst first, in the words that all formats share.</summary>
/// <param name="study">It takes no more runs.</param>
/// <param name="unit">What the costs count.</param>
/// <param name="source">What was judged: a program's name, or a log's.</param>
internal sealed class StabilityReport(StabilityStudy study, CostUnit unit, string source)
{
    private const int MostExplained = 10;

    public string Source => source;

    public CostUnit Unit => unit;

    /// <summary>Null for a log.</summary>
    public long? MasterSeed { get; init; }

    /// <summary>The command that repeats an input's run with a seed. Null for a log.</summary>
    public Func<InputStability, Run, string>? Repeat { get; init; }

    public StabilityRow[] Rows { get; } = Array.ConvertAll(study.WorstFirst(), place => new StabilityRow(
        study.Inputs[place], study.Fails(place), study.ChangeOf(place), study.Baseline?.Find(study.Inputs[place])));

    public int Failures => Rows.Count(row => row.Fails);

    /// <summary>As in "3 inputs: 1 flaky, 2 stable."</summary>
    public string Summary => $"{Words.Count(Rows.Length, "input")}: " + string.Join(", ", Rows
        .CountBy(row => row.Input.Verdict).OrderBy(count => count.Key)
        .Select(count => $"{Words.Number(count.Value)} {StabilityRow.WordsFor(count.Key)}"))
        + (study.Baseline is null ? "."
            : Failures == 0 ? ". None is shown to be worse than the baseline."
            : $". Worse than the baseline: {Words.Number(Failures)}.");

    /// <summary>The first is the name, which is a user's text.</summary>
    public string[] Headings =>
    [
        "input", "verdict", "solved", "chance", "least", "median", "most", "good seed", "bad seed",
        .. study.Baseline is null ? [] : (string[])["baseline"],
    ];

    public string[] CellsOf(StabilityRow row)
    {
        InputStability input = row.Input;
        string[] costs = input.Spread is var (least, median, most)
            ? [Words.Cost(least, unit), Words.Cost(median, unit), Words.Cost(most, unit)]
            : ["-", "-", "-"];
        return
        [
            row.Name, row.Verdict, $"{input.Count.Solved}/{input.Count.Runs}", ChanceOf(input), .. costs,
            SeedOf(input.Good), SeedOf(input.Count.Unsolved > 0 ? input.Bad : null),
            .. study.Baseline is null ? [] : (string[])[row.ChangeInWords],
        ];
    }

    /// <summary>One sentence on why the input has its verdict.</summary>
    public static string Explain(StabilityRow row)
    {
        (SuccessCount count, int cut) = (row.Input.Count, row.Input.CutOff);
        string change = row.ChangeInWords == "" ? "" : $" ({row.ChangeInWords})";
        return $"{row.Verdict}{change}: {count.Solved} of {Words.Count(count.Runs, "seed")} succeeded, "
            + $"{count.Unsolved - cut} failed and {cut} reached the cutoff. "
            + $"The chance of success is {ChanceOf(row.Input)}.";
    }

    /// <summary>The good and the bad seed in words, each with the command that repeats it if that is known.</summary>
    public IEnumerable<(string Words, string? Command)> SeedsOf(InputStability input)
    {
        Run?[] runs = [input.Good, input.Bad == input.Good ? null : input.Bad];
        return runs.OfType<Run>().Where(run => run.Seed != 0)
            .Select(run => ($"seed {run.Seed} {EndingOf(run)}", Repeat?.Invoke(input, run)));
    }

    public void WriteText(TextWriter output)
    {
        PlainText.Table(output, Headings, Rows.Select(CellsOf));
        StabilityRow[] unreliable = Repeat is null ? [] : Array.FindAll(Rows, row => row.Input.IsUnreliable);
        foreach (StabilityRow row in unreliable.Take(MostExplained))
        {
            output.WriteLine($"\n{PlainText.Safe(row.Name)} is {row.Verdict}");
            foreach ((string words, string? command) in SeedsOf(row.Input))
            {
                output.WriteLine($"  {PlainText.Safe(words)}: {command}");
            }
        }

        if (unreliable.Length > MostExplained)
        {
            output.WriteLine($"\n--html and --json have the commands for the others.");
        }

        output.WriteLine($"\n{Summary}");
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteBoolean("passed", Failures == 0);
        if (MasterSeed is { } masterSeed)
        {
            json.WriteNumber("master_seed", masterSeed);
        }
        else
        {
            json.WriteNull("master_seed");
        }

        json.WriteString("unit", unit.Name);
        json.WriteObjects("instances", Rows, row => WriteJson(json, row));
    }

    private static string ChanceOf(InputStability input) => FormattableString.Invariant(
        $"{Math.Floor(100 * input.Count.Chance.Low)}-{Math.Ceiling(100 * input.Count.Chance.High)} %");

    private static string SeedOf(Run? run) =>
        run is { Seed: not 0 and var seed } ? seed.ToString(CultureInfo.InvariantCulture) : "-";

    private string EndingOf(Run run) => run.Outcome switch
    {
        Outcome.Solved => $"succeeds in {Words.Cost(run.Cost, unit)}",
        Outcome.CutOff when run.Why.Kind == EndKind.Stall => "falls silent",
        Outcome.CutOff => $"is cut off after {Words.Cost(run.Cost, unit)}",
        _ => run.Reason is null or "failed" ? "fails" : $"fails ({run.Reason})",
    };

    private void WriteJson(Utf8JsonWriter json, StabilityRow row)
    {
        InputStability input = row.Input;
        json.WriteString("instance", input.Name);
        json.WriteString("solver", input.Solver);
        json.WriteString("verdict", StabilityJson.WordFor(input.Verdict));
        json.WriteBoolean("settled", input.IsSettled);
        json.WriteNumber("runs", input.Count.Runs);
        json.WriteNumber("solved", input.Count.Solved);
        json.WriteNumber("cut_off", input.CutOff);
        json.WriteNumberOrNull("chance", input.Count.Chance.Value);
        json.WriteNumber("low", input.Count.Chance.Low);
        json.WriteNumber("high", input.Count.Chance.High);
        json.WriteNumberOrNull("least_cost", input.Spread?.Least);
        json.WriteNumberOrNull("median_cost", input.Spread?.Median);
        json.WriteNumberOrNull("most_cost", input.Spread?.Most);
        WriteSeed("good", input.Good);
        WriteSeed("bad", input.Count.Unsolved > 0 ? input.Bad : null);
        json.WriteString("digest", input.Digest);
        json.WriteString(
            "change", row.Change is { } change ? JsonNamingPolicy.SnakeCaseLower.ConvertName($"{change}") : null);

        void WriteSeed(string kind, Run? run)
        {
            json.WriteNumberOrNull($"{kind}_seed", run is { Seed: not 0 } ? run.Value.Seed : null);
            json.WriteString($"{kind}_command", run is { } known ? Repeat?.Invoke(input, known) : null);
        }
    }
}
