using System.Globalization;

namespace Tailcut.Records;

/// <summary>How people and tools say that a run ended.</summary>
internal static class StatusWords
{
    private const int Longest = 40;

    private static readonly Dictionary<string, Status>.AlternateLookup<ReadOnlySpan<char>> Known =
        new (Status Status, string Words)[]
        {
            (Status.Solved,
                "solved ok okay success successful succeeded sat unsat satisfiable unsatisfiable satisfied optimal "
                + "optimum optimumfound feasible infeasible done complete completed finished pass passed found proved "
                + "valid converged verified correct proven"),
            (Status.CutOff,
                "cutoff cut censored timeout timeouts timedout to tle timelimit timelimitexceeded timelimitreached "
                + "outoftime oot limit killed cancelled canceled interrupted interrupt stopped terminated dnf "
                + "inf infinity ∞ running suspended preempted nodefail requeued deadline resizing completing signaling "
                + "stageout requeuefed requeuehold specialexit outofresource outofresources resourcelimit nodelimit "
                + "iterationlimit maxtime maxiter cpulimit walltimelimit"),
            (Status.Failed,
                "failed fail failure error err crash crashed memout mo oom outofmemory memorylimit segfault abort "
                + "aborted exception wrong incorrect invalid other gaveup segmentationfault assertion outofme "
                + "outofjavamemory outofnativememory"),
            (Status.Unsolved, "unknown unsolved indeterminate indet notsolved unfinished incomplete"),
            (Status.NotRun, "pending notapplicable skipped notrun bootfail revoked configuring resvdelhold "
                + "launchfailed notexecuted"),
        }
        .SelectMany(kind => kind.Words.Split(' ').Select(word => KeyValuePair.Create(word, kind.Status)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Letter case, spaces and punctuation do not matter. Null for a word that is not known.</summary>
    public static Status? Of(ReadOnlySpan<char> text)
    {
        if (Known.TryGetValue(text, out Status status))
        {
            return status;
        }

        // Slurm writes "CANCELLED by 1000".
        text = text.IndexOf(" by ", StringComparison.OrdinalIgnoreCase) is > 0 and var by ? text[..by] : text;

        // BenchExec adds details, as in "TIMEOUT (true)", "ERROR (42)" and "KILLED BY SIGNAL 9".
        text = WithoutDetail(text);
        Span<char> letters = stackalloc char[Longest];
        int length = 0;
        foreach (char letter in text[..Math.Min(text.Length, Longest)])
        {
            letters[length] = letter;
            length += char.IsLetterOrDigit(letter) ? 1 : 0;
        }

        return Known.TryGetValue(letters[..length], out status) ? status : null;
    }

    /// <summary>Whether it is a verifier's answer, such as <c>true</c> or <c>false(unreach-call)</c>.</summary>
    public static bool IsTruthValue(ReadOnlySpan<char> text) => IsAnyOf(WithoutDetail(text), ["true", "false"]);

    public static bool IsBlank(ReadOnlySpan<char> text) =>
        text.Trim("-–—?.").IsEmpty || IsAnyOf(text, ["na", "n/a", "#n/a", "nan", "null", "none", "\\N"]);

    public static bool? Flag(ReadOnlySpan<char> text) =>
        IsAnyOf(text, ["1", "true", "yes", "t", "y", "1.0", "wahr", "ja", "vrai", "oui", "x", "✓"]) ? true
        : IsAnyOf(text, ["0", "false", "no", "f", "n", "0.0", "falsch", "nein", "faux", "non", "✗"]) ? false
        : null;

    /// <summary>A whole number, which a data frame may have saved as 1.0.</summary>
    public static int? Code(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
            out int code) ? code : null;

    /// <summary>10 and 20 are a SAT solver's answers, and 124 is what timeout(1) gives.</summary>
    public static Status OfExitCode(int code) => code switch
    {
        0 or 10 or 20 => Status.Solved,
        124 => Status.CutOff,
        > 128 => OfSignal(code - 128),
        < -1 => OfSignal(-code),
        _ => Status.Failed,
    };

    /// <summary>HUP, INT, KILL, ALRM, TERM and XCPU come from outside; the others are crashes.</summary>
    public static Status OfSignal(int signal) => signal switch
    {
        0 => Status.Unstated,
        1 or 2 or 9 or 14 or 15 or 24 => Status.CutOff,
        _ => Status.Failed,
    };

    /// <summary>Applies the user's own list of what counts as solved, if there is one.</summary>
    public static Status? Given(Status? usual, ReadOnlySpan<char> text, IReadOnlyList<string> solved)
    {
        for (int index = 0; index < solved.Count; index++)
        {
            if (text.Equals(solved[index], StringComparison.OrdinalIgnoreCase)
                || (Code(text) is { } code && code == Code(solved[index])))
            {
                return Status.Solved;
            }
        }

        return solved.Count > 0 && usual is null or Status.Solved ? Status.Unsolved : usual;
    }

    public static bool IsAnyOf(ReadOnlySpan<char> text, ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<char> WithoutDetail(ReadOnlySpan<char> text) =>
        text is [.., ')'] && text.IndexOf('(') is > 0 and var open && !text[..open].ContainsAnyInRange('0', '9')
            ? text[..open].TrimEnd()
            : text;
}
