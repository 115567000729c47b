using System.CommandLine;
using System.Diagnostics;
using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.FlatZinc;

namespace Tailcut.Cli;

/// <summary>A FlatZinc model, with the flags that MiniZinc gives its solvers.</summary>
internal sealed class FlatZincKind : ConstraintKind
{
    private static readonly Option<bool> All = Also("--all-solutions",
        Flag.Switch("-a", "FlatZinc: print every solution, or with an objective every better one."));

    private static readonly Option<bool> Intermediate = Also("--intermediate",
        Flag.Switch("-i", "FlatZinc: with an objective, print every better solution."));

    private static readonly Option<long?> Count = Also("--num-solutions",
        Flag.Number("-n", "N", "FlatZinc: stop after N solutions; 0 for all.", 0, long.MaxValue));

    private static readonly Option<bool> Free = Also("--free-search",
        Flag.Switch("-f", "FlatZinc: ignore the search and restart annotations."));

    private static readonly Option<bool> Statistics =
        Also("--statistics", Flag.Switch("-s", "FlatZinc: print statistics."));

    private static readonly Option<int?> Threads = Also("--parallel",
        Flag.Number("-p", "N", "FlatZinc: as --jobs; 0 for every core.", 0, RestartOptions.MaxJobs));

    // MiniZinc passes a negative seed on as an unsigned one.
    private static readonly Option<Int128?> Seed = Also("--random-seed",
        Flag.Number<Int128>("-r", "S", "FlatZinc: as --seed.", long.MinValue, ulong.MaxValue));

    private static readonly Option<long?> Limit = Also("--time-limit",
        Flag.Number("-t", "MS", "FlatZinc: as --timeout, in milliseconds; 0 for none.", 0, long.MaxValue));

    public override string Description => "a FlatZinc model";

    public override IReadOnlyList<string> Extensions => [".fzn"];

    public override IReadOnlyList<Option> Options => [.. base.Options, Free];

    public override IReadOnlyList<Option> SolveOptions => [All, Intermediate, Count, Statistics, Threads, Seed, Limit];

    public override IEnumerable<string> Implied(ParseResult arguments) =>
    [
        .. StandIn(Threads, SharedOptions.Jobs, arguments, jobs => $"{(jobs > 0 ? jobs : Environment.ProcessorCount)}"),
        .. StandIn(Seed, SharedOptions.Seed, arguments, seed => $"{(long)seed}"),
        .. StandIn(Limit, SharedOptions.Timeout, arguments, time => time > 0 ? $"{time}ms" : null),
    ];

    public override Problem Open(ProblemRequest request)
    {
        long start = Stopwatch.GetTimestamp();
        ConstraintOptions options = OptionsOf(request) with { IgnoresOrder = request.Arguments.GetValue(Free) };
        using Stream file = InputFile.Open(request.Path);
        var model = FlatZincModel.Read(file, InputFile.NameOf(request.Path), Messages.Warn);

        bool Has(Option<bool> option) => request.Purpose == Purpose.Solve && request.Arguments.GetValue(option);
        long? count = request.Purpose == Purpose.Solve ? request.Arguments.GetValue(Count) : null;
        options = options with { MaxSolutions = count > 0 ? count : count == 0 || Has(All) ? long.MaxValue : null };
        bool printsEach = options.MaxSolutions is not null || Has(Intermediate);
        var output = new FlatZincOutput(model, printsEach && request.MayPrint, Has(Statistics), start);
        return new FlatZincProblem(request, options, model, output);
    }

    public override SolveReport Unopened() => new(ExitCode.Success)
    {
        Print = text => text.WriteLine(FlatZincOutput.Unknown),
        Fields = json => FlatZincProblem.WriteFields(json, null, null, 0, isComplete: false),
    };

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
