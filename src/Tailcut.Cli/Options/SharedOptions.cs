namespace Tailcut.Cli;

/// <summary>The options that mean the same in every verb that has them.</summary>
internal static class SharedOptions
{
    public static readonly string[] PolicyNames =
    [
        "auto", "none", "fixed", "mostly", "luby", "geometric", "list", "gambler", "online", "estimate", "shuffle",
        "glue",
    ];

    public static readonly Option<string?> Policy = Flag.Text("--policy", "P",
        "When to restart: auto (the default), none, fixed:T, mostly:T, luby[:UNIT], geometric[:FIRST[:FACTOR]], "
        + "list:T,T,..., gambler[:MIN], online, estimate, shuffle[:N[:B]], glue, or the path of a policy file.")
        .Offering(PolicyNames);

    public static readonly Option<long?> Seed = Flag.Number("--seed", "S",
        "The master seed, from which each attempt's seed comes. Default: a new one.", long.MinValue, long.MaxValue);

    public static readonly Option<int?> Jobs = CreateJobs();

    public static readonly Option<Cost?> Timeout = Flag.Amount("--timeout", "T",
        "The wall time for the whole call, such as 250ms, 2s, 5m or 1h.");

    public static readonly Option<long?> MaxAttempts = Flag.Number("--max-attempts", "N",
        "Give up after this many attempts.", 1, long.MaxValue);

    public static readonly Option<Cost?> Expect = Flag.Amount("--expect", "T",
        "A guess at what a good run costs, for a family with no history yet.");

    public static readonly Option<bool> InOrder = Flag.Switch("--in-order",
        "The winner is the first success in the order of the seeds, whatever --jobs is. --seed then defaults to 1.");

    public static readonly Option<bool> Explain = Flag.Switch("--explain", "Say why the policy chose its cutoffs.");

    public static readonly Option<string?> Log = Flag.Output("--log", "Add every attempt to this run log (CSV).");

    public static readonly Option<string?> Json = Flag.Output("--json",
        "Write the result for programs. '-' is standard output, which then holds nothing else (not in run).");

    public static readonly Option<string?> History = Flag.Text("--history", "FILE",
        "The history to use, in place of the one in your data folder.");

    public static readonly Option<bool> NoHistory = Flag.Switch("--no-history", "Neither read nor write the history.");

    public static readonly Option<string?> Family = Flag.Text("--family", "NAME",
        "Names the calls that learn from each other.");

    public static readonly Option<bool> Quiet = Flag.Switch("--quiet", "Print only results, warnings and errors.");

    /// <summary>What every verb that restarts a search takes. <see cref="Call"/> reads them.</summary>
    public static Option[] OfCall =>
        [Policy, Timeout, Jobs, Seed, MaxAttempts, Expect, Explain, Log, Json, History, NoHistory, Family, Quiet];

    public static TimeSpan? TimeoutOf(ParseResult arguments) =>
        arguments.GetValue(Timeout) is { } limit ? TimeSpan.FromSeconds(Math.Min(limit.Value, int.MaxValue)) : null;

    public static string HistoryOf(ParseResult arguments) =>
        Path.GetFullPath(arguments.GetValue(History) is { } path ? RawPath.Linked(path) : SqliteHistory.DefaultPath);

    /// <summary>One value of <c>--policy</c>.</summary>
    public static Policy ReadPolicy(string text)
    {
        try
        {
            return Tailcut.Policy.Parse(RawPath.Usable(text) is var file && File.Exists(file) ? file : text);
        }
        catch (FormatException exception)
        {
            throw new InputException($"--policy: {exception.Message}");
        }
    }

    private static Option<int?> CreateJobs()
    {
        Option<int?> jobs =
            Flag.Number("--jobs", "N", "How many attempts run at once. Default: 1.", 1, ClusterOptions.MaxWorkers);
        jobs.Aliases.Add("-j");
        jobs.Validators.Add(result =>
        {
            if (result.GetResult(ClusterOptions.On) is null && result.Tokens is [var given]
                && double.TryParse(given.Value, out double count) && count > RestartOptions.MaxJobs)
            {
                result.AddError(
                    $"--jobs: One machine runs from 1 to {RestartOptions.MaxJobs}. For more, add --on slurm.");
            }
        });
        return jobs;
    }
}
