using System.Globalization;

namespace Tailcut.Processes.Smt;

/// <summary>A solver's command line, and what it says about input, limits and files.</summary>
internal sealed class SolverCommand
{
    private const double NoLimitMilliseconds = uint.MaxValue;

    /// <param name="words">The solver and its arguments.</param>
    /// <param name="isScript">Tells whether an argument names an SMT-LIB file.</param>
    /// <exception cref="CannotStartException">The solver is nowhere on PATH.</exception>
    public SolverCommand(string[] words, Func<string, bool> isScript)
    {
        Path = ProgramPath.Find(words[0]);
        string name = System.IO.Path.GetFileName(Path).ToLowerInvariant();
        (IsZ3, IsCvc) = (name.StartsWith("z3", StringComparison.Ordinal), name is ['c', 'v', 'c', '4' or '5', ..]);
        int[] scripts = [.. Enumerable.Range(1, words.Length - 1).Where(at => isScript(words[at]))];
        Script = scripts is [var only] && (IsZ3 || IsCvc || !OperatingSystem.IsWindows()) ? words[only] : null;
        Words = Script is null ? words : ReadingInput(words, scripts[0]);
        for (int at = 1; at < Words.Length; at++)
        {
            string[] parts = Words[at].TrimStart('-').Split([':', '='], 2);
            Note(parts[0], parts.Length > 1 ? parts[1] : Words.ElementAtOrDefault(at + 1) ?? "");
        }
    }

    public string Path { get; }

    /// <summary>The solver and its arguments, changed so that it reads standard input in place of a script.</summary>
    public string[] Words { get; }

    /// <summary>The file that the solver was told to read, if any.</summary>
    public string? Script { get; }

    public bool IsZ3 { get; }

    public bool IsCvc { get; }

    /// <summary>The seconds that it allows for each check.</summary>
    public double CheckLimit { get; private set; } = double.PositiveInfinity;

    /// <summary>The seconds that it allows for the solver's whole life.</summary>
    public double SessionLimit { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the solver writes a file, which a copy would write over.</summary>
    public bool WritesFiles { get; private set; }

    /// <summary>The seconds for each check, if this option sets them.</summary>
    public static double? TimeLimitOf(string option, string value) =>
        option is "timeout" or "t" or "tlimit-per" ? Seconds(value, 1000) : null;

    public static bool WritesFile(string option, string value) =>
        value.Trim('"') is not ("false" or "stdout" or "stderr")
        && option.Split('.', '_', '-').Any(part => part is "file" or "log" or "trace" or "channel");

    /// <summary>The command that gives a solver another seed.</summary>
    public SmtCommand Reseeding(int seed) => SmtCommand.Of(
        FormattableString.Invariant($"(set-option :{(IsZ3 ? "smt.random_seed" : "random-seed")} {seed})"));

    private static double? Seconds(string value, double perSecond) =>
        !ulong.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out ulong count) ? null
        : count == 0 || count >= NoLimitMilliseconds ? double.PositiveInfinity
        : count / perSecond;

    private string[] ReadingInput(string[] words, int script)
    {
        string[] replacement = IsZ3 ? ["-in"] : IsCvc ? ["--lang=smt2"] : ["/dev/stdin"];
        bool isNeedless = IsZ3 ? words.Contains("-in")
            : IsCvc && words.Any(word => word == "-L" || word.StartsWith("--lang", StringComparison.Ordinal));
        return [.. words[..script], .. isNeedless ? [] : replacement, .. words[(script + 1)..]];
    }

    private void Note(string option, string value)
    {
        CheckLimit = TimeLimitOf(option, value) ?? CheckLimit;
        SessionLimit = (option is "T" or "tlimit" ? Seconds(value, option == "T" ? 1 : 1000) : null) ?? SessionLimit;
        WritesFiles |= !option.Contains('/') && WritesFile(option, value);
    }
}
