using System.Globalization;

namespace Tailcut.Cli;

/// <summary>The commands that a report offers for pasting. Their cutoffs always grow in the end.</summary>
internal static class SuggestedCommands
{
    public static string Restarting(AnalyzedRuns subject, double cutoff) =>
        Using(subject, $"mostly:{Amount(cutoff, subject.Unit)}");

    public static string Using(AnalyzedRuns subject, string policy) =>
        Line(subject, subject.Unit.IsTime ? "run" : "solve", $"--policy {policy}")
            ?? $"new RestartOptions {{ CountSteps = true, Policy = Policy.Parse(\"{policy}\") }}";

    public static string? Sampling(AnalyzedRuns subject, int runs, double leastCutoff)
    {
        double least = Math.Clamp(leastCutoff, subject.Unit.DefaultCutoff, 1e15);
        double cutoff = CutoffGrid.Spanning(least, least, wholeNumbers: subject.Unit.IsWhole)[0];
        return Line(subject, "sample", $"--runs {runs} --cutoff {Amount(cutoff, subject.Unit)} --log more-runs.csv");
    }

    private static string Amount(double cost, CostUnit unit) =>
        !unit.IsTime ? Plain(cost) : cost < 1 ? $"{Plain(cost * 1000)}ms" : $"{Plain(cost)}s";

    private static string Plain(double number) =>
        number.ToString(number is < 1e-9 or > 1e15 ? "G3" : "0.############", CultureInfo.InvariantCulture);

    /// <summary>Null for a unit that only a program of the user's own can count.</summary>
    private static string? Line(AnalyzedRuns subject, string verb, string options)
    {
        string file = subject.Instance is [not '-', ..] name && File.Exists(name) ? Shell.Quote(name) : "FILE";
        string extension = InputFile.ExtensionOf(subject.Instance ?? subject.Members[0].Instance!);
        string engine = (ProblemKind.Named(extension) ?? ProblemKind.Formula).Engines[0];
        options = subject.Unit == CostUnit.CpuSeconds ? $"--cost cpu {options}" : options;
        return subject.Unit.IsTime ? $"tailcut {verb} {options} -- COMMAND {{seed}}"
            : subject.Unit == CostUnit.Backtracks ? $"tailcut {verb} {file} --engine {engine} {options}"
            : subject.Unit == CostUnit.Conflicts ? $"tailcut {verb} {file} --engine cdcl {options}"
            : null;
    }
}
