namespace Tailcut.Cli;

/// <summary>The flags that MiniZinc gives its solvers.</summary>
internal static class FlatZincOptions
{
    public static readonly Option<bool> Free = Also("--free-search",
        Flag.Switch("-f", "FlatZinc: ignore the search and restart annotations."));

    private static readonly Option<bool> All = Also("--all-solutions",
        Flag.Switch("-a", "FlatZinc and formulas: print every solution, or with an objective every better one."));

    private static readonly Option<bool> Intermediate = Also("--intermediate",
        Flag.Switch("-i", "FlatZinc: with an objective, print every better solution."));

    private static readonly Option<long?> Count = Also("--num-solutions",
        Flag.Number("-n", "N", "FlatZinc and formulas: stop after N solutions; 0 for all.", 0, long.MaxValue));

    private static readonly Option<bool> Statistics =
        Also("--statistics", Flag.Switch("-s", "FlatZinc: print statistics."));

    private static readonly Option<int?> Threads = Also("--parallel",
        Flag.Number("-p", "N", "FlatZinc: as --jobs; 0 for every core.", 0, RestartOptions.MaxJobs));

    // MiniZinc passes a negative seed on as an unsigned one.
    private static readonly Option<Int128?> Seed = Also("--random-seed",
        Flag.Number<Int128>("-r", "S", "FlatZinc: as --seed.", long.MinValue, ulong.MaxValue));

    private static readonly Option<long?> Limit = Also("--time-limit",
        Flag.Number("-t", "MS", "FlatZinc: as --timeout, in milliseconds; 0 for none.", 0, long.MaxValue));

    private static readonly Option<double?> Gap = Flag.Number("--gap", "F",
        "FlatZinc: stop once the objective is proved to be within this fraction of the optimum.", 0.0, 1e6);

    /// <summary>Those that a formula takes too.</summary>
    public static Option[] OfListing => [All, Count];

    public static Option[] OfSolve => [All, Intermediate, Count, Statistics, Threads, Seed, Limit, Gap];

    /// <summary>The command line with the shared flags that these stand for, such as --jobs 2 for -p 2.</summary>
    public static ParseResult WithImplied(ParseResult given)
    {
        string[] implied =
        [
            .. StandIn(Threads, SharedOptions.Jobs, given, jobs => $"{(jobs > 0 ? jobs : Environment.ProcessorCount)}"),
            .. StandIn(Seed, SharedOptions.Seed, given, seed => $"{(long)seed}"),
            .. StandIn(Limit, SharedOptions.Timeout, given, time => time > 0 ? $"{time}ms" : null),
        ];
        string[] words = [.. given.Tokens.Select(token => token.Value)];
        ParseResult parsed = implied is [] ? given
            : given.RootCommandResult.Command.Parse([words[0], .. implied, .. words[1..]], given.Configuration);
        return parsed.Errors is [var error, ..] ? throw new InputException(error.Message) : parsed;
    }

    public static ProblemRequest AddTo(ProblemRequest request, ParseResult arguments, bool mayPrint)
    {
        long? count = arguments.GetValue(Count);
        long? most = count > 0 ? count : count == 0 || arguments.GetValue(All) ? long.MaxValue : null;
        bool printsEach = mayPrint && (most is not null || arguments.GetValue(Intermediate));
        return request with
        {
            MaxSolutions = most,
            Gap = arguments.GetValue(Gap) ?? 0,
            OpenLiveOutput = printsEach ? () => OutputFile.Live().AsText() : null,
            PrintsStatistics = arguments.GetValue(Statistics),
        };
    }

    private static T Also<T>(string alias, T option)
        where T : Option
    {
        option.Aliases.Add(alias);
        return option;
    }

    private static string[] StandIn<T>(Option<T?> option, Option shared, ParseResult arguments, Func<T, string?> write)
        where T : struct => arguments.GetValue(option) is not { } value || write(value) is not { } text ? []
        : arguments.GetResult(shared) is null ? [shared.Name, text]
        : throw new InputException($"{option.Name} and {shared.Name} mean the same. Give only one.");
}
