namespace Tailcut.Cli;

/// <summary>The commands that a report offers for pasting. They keep the options that the user gave.</summary>
/// <param name="reading">The words that name the runs, and say how to read them.</param>
/// <param name="history">The words that name the history and the family.</param>
internal sealed class SuggestedCommands(string[] reading, string[] history)
{
    private const int MostFiles = 10;

    /// <summary>Whether the user left some of the log's solvers out.</summary>
    public bool AreSolversChosen { get; init; }

    public string Using(AnalyzedRuns subject, string policy) =>
        Line(subject, subject.Unit.IsTime ? "run" : "solve", $"--policy {policy}")
            ?? $"new RestartOptions {{ CountSteps = true, Policy = Policy.Parse(\"{policy}\") }}";

    public string? Sampling(AnalyzedRuns subject, int runs, double leastCutoff)
    {
        double cutoff = CutoffGrid.AtLeast(Math.Max(leastCutoff, subject.Unit.DefaultCutoff), subject.Unit);
        string label = subject.Solver is { } solver ? $" --solver {Shell.Quote(solver)}" : "";
        return Line(subject, "sample",
            $"--runs {runs} --cutoff {CutoffGrid.Spelled(cutoff, subject.Unit)}{label} --log more-runs.csv");
    }

    public string Learning(params IEnumerable<string?> solvers) =>
        $"tailcut learn {Shell.Join(reading)}"
        + (solvers.Any(name => name is not null) ? $" --solver {Shell.Quote(string.Join(',', solvers))}" : "")
        + " --output policy.json";

    /// <summary>Null for a unit that only a program of the user's own can count.</summary>
    private string? Line(AnalyzedRuns subject, string verb, string options)
    {
        bool isOfSeveral = subject.IsFamily && verb == "sample";
        string?[] names = isOfSeveral ? [.. subject.Members.Select(member => member.Instance)] : [subject.Instance];
        string files = names.Length <= MostFiles && names.All(name => name is [not '-', ..] && File.Exists(name))
            ? Shell.Join(names!)
            : isOfSeveral ? "FILE..." : "FILE";
        string extension = InputFile.ExtensionOf(subject.Instance ?? subject.Members[0].Instance!);
        string engine = (ProblemKind.Named(extension) ?? ProblemKind.Formula).Engines[0];
        options = subject.Unit == CostUnit.CpuSeconds ? $"--cost cpu {options}" : options;
        options = $"{options} {Shell.Join(history)}".TrimEnd();
        string command = isOfSeveral ? $"{files} -- COMMAND {{seed}} {{instance}}" : "-- COMMAND {seed}";
        return subject.Unit.IsTime ? $"tailcut {verb} {options} {command}"
            : subject.Unit == CostUnit.Backtracks ? $"tailcut {verb} {files} --engine {engine} {options}"
            : subject.Unit == CostUnit.Conflicts ? $"tailcut {verb} {files} --engine cdcl {options}"
            : null;
    }
}
