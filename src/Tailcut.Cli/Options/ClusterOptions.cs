using System.Text.RegularExpressions;
using Tailcut.Cluster;

namespace Tailcut.Cli;

/// <summary><c>--on slurm</c>, and the options that go with it.</summary>
internal static partial class ClusterOptions
{
    public const int MaxWorkers = 100_000;

    public static readonly Option<string?> On = Flag.Word("--on", "slurm",
        "Run on a Slurm cluster, with --jobs as the number of workers. Inside an allocation, use that.", "slurm");

    public static readonly Option<string?> Shared = Flag.Text("--shared", "FOLDER",
        "With --on: a folder that all nodes can write to. Default: TAILCUT_SHARED, or the current one.");

    public static readonly Option<bool> Detach = Flag.Switch("--detach",
        "With --on: submit, print the call's folder for 'tailcut slurm', and return.");

    private static readonly Option<string?>[] Passed =
    [
        Flag.Text("--partition", "NAME", "With --on: as for sbatch."),
        Flag.Text("--account", "NAME", "With --on: as for sbatch."),
        Flag.Text("--time", "LIMIT", "With --on: each worker's limit, as for sbatch, such as 30 or 2:00:00."),
        Flag.Text("--mem", "SIZE", "With --on: each worker's memory, as for sbatch, such as 4G."),
    ];

    private static readonly Option<string[]> Sbatch = new("--sbatch")
    {
        HelpName = "OPTION",
        Description = "With --on, and as often as needed: any other option of sbatch, as in --sbatch=--qos=high.",
        Arity = ArgumentArity.OneOrMore,
    };

    // These would change what a job is, or hide it from us. Sbatch takes any start of a long name too.
    private static readonly string[] Reserved =
    [
        "-a", "--array", "-J", "--job-name", "-M", "--clusters", "-Q", "--quiet", "-W", "--wait", "--wrap",
        "--test-only",
    ];

    public static Option[] All => [On, .. Passed, Sbatch, Shared, Detach];

    /// <exception cref="InputException">It is not, but an option for it is given.</exception>
    public static bool IsAsked(ParseResult arguments) => arguments.FirstGiven(All) switch
    {
        null => false,
        var given when given == On => true,
        var stray => throw new InputException($"{stray.Name} is for a cluster. Add --on slurm, or leave it out."),
    };

    public static SlurmOptions Read(ParseResult arguments) =>
        new(CommandLine.Words, ForSbatch(arguments), new UserMessages(Messages.Line, Messages.Note, Messages.Warn))
        {
            Workers = arguments.GetValue(SharedOptions.Jobs),
            SharedFolder = arguments.GetValue(Shared),
        };

    private static string[] ForSbatch(ParseResult arguments) =>
    [
        .. Passed.Where(option => arguments.GetValue(option) is not null)
            .Select(option => $"{option.Name}={arguments.GetValue(option)}"),
        .. (arguments.GetValue(Sbatch) ?? []).SelectMany(text => BeforeAnOption().Split(text.Trim())).SelectMany(Words),
    ];

    /// <summary>One option with its value, if that is written apart, as in <c>-c 4</c>.</summary>
    private static string[] Words(string option)
    {
        string name = option.StartsWith("--", StringComparison.Ordinal) ? option.Split('=', ' ')[0]
            : option is ['-', _, ..] ? option[..2]
            : throw new InputException($"--sbatch: '{option}' is no option. Write it like --sbatch=--qos=high.");
        return Array.Exists(Reserved, whole => whole.StartsWith(name, StringComparison.Ordinal))
            ? throw new InputException($"--sbatch: Tailcut could not follow jobs made with {name}. Leave it out.")
            : option[name.Length..] is [' ', .. var value] ? [name, value.TrimStart()] : [option];
    }

    [GeneratedRegex(" +(?=--?[A-Za-z])")]
    private static partial Regex BeforeAnOption();
}
