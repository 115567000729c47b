using System.Text;

namespace Tailcut.Records;

/// <summary>What a column's heading says that it holds.</summary>
internal static class ColumnNames
{
    public const string Instance = "instance instanceid instancename problem problemname benchmark file filename "
        + "input formula cnf testcase test jobname task dataset";

    public const string Solver = "solver solvername algorithm algo engine method config configuration heuristic";
    public const string Score = "score scores bestscore finalscore objective objectivevalue";
    public const string Limit = "limit cutoff timelimit timeout";
    public const string Words = "status runstatus state result outcome verdict answer solverstatus termination";
    public const string ExitCode = "exit exitcode exitval exitvalue exitstatus returncode retcode rc";
    public const string SolvedFlag = "solved success succeeded successful ok passed found converged issolved";
    public const string EndedFlag = "event observed finished completed done uncensored";
    public const string StoppedFlag = "timeout timedout censored killed cutoff istimeout iscensored";
    public const string FailedFlag = "failed crashed error";

    // Words with which a heading may end, as in "TestResult.DisplayName", and words that show it to name no input.
    private const string InputEndings = "instance instances problem benchmark file files filename path input "
        + "test case task tasks query lemma model command cmd target workload program design circuit graph map level";

    private const string NotInputs = "host user node machine run job solver algorithm engine tool log output seed";

    private const string Results = "seed seeds reason note notes message memory mem rss maxrss kb mb count objective "
        + "score value cost signal send receive stdout stderr restarts propagations gap bound best end";

    private const string Sizes = "size n vars variables clauses vertices edges cities bytes length items threads jobs";

    // Any cell of the first rows may be asked whether it is a heading, however long it is.
    private const int LongestHeading = 1000;

    private const string Counts =
        "conflicts backtracks steps nodes iterations flips decisions evaluations failures ticks";
    private const string NotCosts = "start started end stamp timestamp limit timeout cutoff date submit feature budget";

    /// <summary>The heading's letters and digits in lower case, so that "Exit code" and "exit_code" are one.</summary>
    public static string Key(string heading) => string.Concat(Tokens(heading));

    public static bool Is(string heading, string names) => Has(names, Key(heading));

    /// <summary>Like <see cref="Is"/>, but the heading may end in a unit.</summary>
    public static bool IsWithUnit(string heading, string names) =>
        Is(heading, names) || (Tokens(heading) is [_, .., var last] tokens && Units.Time(last) is not null
            && Has(names, string.Concat(tokens[..^1])));

    /// <summary>Whether the column names each run's input, provided that its values come again and again.</summary>
    public static bool MayNameInput(string heading) => Tokens(heading) is [.., var last]
        && (Has(InputEndings, last) || last.EndsWith("name", StringComparison.Ordinal)) && !NamesNoInput(heading);

    public static bool NamesNoInput(string heading) =>
        Tokens(heading).Any(token => Has(NotInputs, token.Replace("name", "", StringComparison.Ordinal)));

    /// <summary>Whether the column holds a seed or a result of the run, which goes with its time by nature.</summary>
    public static bool FollowsFromRun(string heading) => CostRank(heading) > 0
        || Is(heading, $"{ExitCode} {Words} {Limit}") || Tokens(heading).Any(token => Has(Results, token));

    public static bool IsSize(string heading) => Tokens(heading) is [.., var last] && Has(Sizes, last);

    /// <summary>How surely the column holds each run's cost: 0 for not at all.</summary>
    public static int CostRank(string heading)
    {
        string[] tokens = Tokens(heading);
        string key = string.Concat(tokens);
        bool Any(string words) => tokens.Any(token => Has(words, token));
        bool isTime = Any("time times zeit temps tiempo tempo seconds secs sec ms millis milliseconds minutes")
            || key is "t" or "s"
            || (key.EndsWith("time", StringComparison.Ordinal) && key is not ("starttime" or "endtime" or "datetime"));
        return Any(NotCosts) ? 0
            : IsWithUnit(heading, "cost") ? 7
            : Any("cpu user sys system cputime usertime")
                ? (key.Contains("cpu", StringComparison.Ordinal) ? 3 : isTime ? 2 : 0)
            : Any("wall walltime wallclock elapsed elapsedraw real")
                || IsWithUnit(heading, "runtime runtimes jobruntime duration totaltime laufzeit dauer durée") ? 6
            : IsWithUnit(heading, "time times seconds") ? 5
            : isTime || Any("runtime duration latency runlength") || key is "runlength" or "par10" or "par2" ? 4
            : Any(Counts) ? 1
            : 0;
    }

    /// <summary>The unit that a heading names, as in "time (ms)", "runtime_min" or "conflicts".</summary>
    public static UnitScale? ScaleOf(string heading)
    {
        string[] tokens = Tokens(heading);
        return tokens.Length == 0 || heading.Contains(':', StringComparison.Ordinal) ? null
            : Units.Time(tokens[^1]) is { } time && (tokens.Length > 1 || tokens[0].Length > 1) ? time
            : CostRank(heading) is 0 or 1 or 7 && tokens.FirstOrDefault(token => Has(Counts, token)) is { } count
                ? Units.Named(count)
            : null;
    }

    private static bool Has(string words, string word) =>
        word.Length > 0 && $" {words} ".Contains($" {word} ", StringComparison.Ordinal);

    /// <summary>Splits at punctuation, and where a capital follows a small letter.</summary>
    private static string[] Tokens(string heading)
    {
        var spaced = new StringBuilder();
        for (int index = 0; index < Math.Min(heading.Length, LongestHeading); index++)
        {
            bool startsWord = index > 0 && char.IsUpper(heading[index]) && char.IsLower(heading[index - 1]);
            spaced.Append(startsWord ? " " : "")
                .Append(char.IsLetterOrDigit(heading[index]) ? char.ToLowerInvariant(heading[index]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
