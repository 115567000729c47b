using Tailcut.Processes.Linux;
using Tailcut.Processes.Smt;

namespace Tailcut.Cli;

/// <summary><c>tailcut smt</c>: stands in for an SMT solver, and restarts it query by query.</summary>
internal static class SmtVerb
{
    private static readonly Argument<string[]> Solver = new("SOLVER")
    {
        Description = "After --: the solver and its own arguments, such as z3 -in.",
    };

    private static readonly Option<string?> Shim = Flag.Text("--shim", "PATH",
        "Only write an executable that runs this command line. Give it to a verifier as the path of its solver.");

    private static readonly Option<Cost?> RetryUnknown = Flag.Amount("--retry-unknown", "T",
        "The time that copies get after the answer unknown; 0 for none. Default: 2s.", mayBeZero: true);

    private static readonly Option<string?> Report = Flag.Output("--report",
        "Add a line for each rescue to this file. Default: standard error, or PATH.rescues for a shim.");

    private static readonly Option<string?> CostKind =
        Flag.Word("--cost", "wall|cpu", "Which time the policy measures and shares. Default: wall.", "wall", "cpu");

    public static Command Create()
    {
        var verb = new Command("smt", """
            Stand in for an SMT solver, and rescue unstable proofs with shuffled copies.
            Example: tailcut smt --shim ./z3-tailcut -- z3
            """) { Solver };
        verb.With(Shim, RetryUnknown, Report, CostKind, LockOptions.Lock, LockOptions.Locked)
            .With([.. SharedOptions.OfCall.Except([SharedOptions.Timeout, SharedOptions.Json, SharedOptions.Expect])])
            .SetAction(Run);
        return verb;
    }

    private static int Run(ParseResult arguments)
    {
        string[] words = (arguments.GetValue(Solver), CommandLine.WrappedCommand) switch
        {
            ([var stray, ..], _) => throw new InputException(
                $"'{stray}' is no option of smt. Put -- before the solver: tailcut smt -- {stray} ..."),
            (_, [{ Length: > 0 }, ..] command) => command,
            _ => throw new InputException("There is no solver. Put it after --, as in: tailcut smt -- z3 -in"),
        };
        if (Outputs.TakeStandardOutput(arguments))
        {
            throw new InputException("In smt, standard output belongs to the solver. Name a file in place of -.");
        }

        Outputs.RefuseClashes(arguments, words);
        var restarts = new RestartOptions
        {
            Policy = SharedOptions.ReadPolicy(arguments.GetValue(SharedOptions.Policy) ?? "auto"),
            Seed = arguments.GetValue(SharedOptions.Seed),
            Jobs = arguments.GetValue(SharedOptions.Jobs) ?? 1,
            MaxAttempts = arguments.GetValue(SharedOptions.MaxAttempts),
        };
        return arguments.GetValue(Shim) is { } path
            ? SolverShim.Write(path, arguments, words, (Shim, Report))
            : Serve(arguments, new SolverCommand(words, word => IsScript(word, words)), restarts);
    }

    private static bool IsScript(string word, string[] words) => !word.StartsWith('-') && File.Exists(word)
        && (InputFile.ExtensionOf(word) == ".smt2" || words.Contains("-smt2"));

    private static int Serve(ParseResult arguments, SolverCommand solver, RestartOptions restarts)
    {
        var report = new RescueReport(arguments.GetValue(Report));
        using var recorder = new Recorder(arguments, arguments.GetValue(SharedOptions.Log));
        using LockFile? locks = LockOptions.Open(arguments);
        CostUnit unit = arguments.GetValue(CostKind) == "cpu" ? CostUnit.CpuSeconds : CostUnit.Seconds;
        Action<string>? explain = arguments.GetValue(SharedOptions.Explain) ? report.Add : null;
        var options = new SessionOptions
        {
            Restarts = recorder.Record(restarts with { Explain = explain }, () => FamilyOf(solver), null),
            Unit = unit,
            UnknownBudget = arguments.GetValue(RetryUnknown)?.Value ?? SessionOptions.DefaultUnknownBudget,
            Pins = locks is null ? null : new QueryPins(locks, solver, unit),
            Report = report.Add,
        };
        Launchers.Announce(Messages.Warn);
        using OutputFile output = OutputFile.Standard();
        Stream input = solver.Script is { } script ? InputFile.Open(script) : StandardStreams.OpenInput();
        var client = new Client(input, output, said => Messages.PassOn(said), Client.WatchOutput());
        try
        {
            using var session = new SmtSession(solver, options, client);
            return session.Run();
        }
        catch (OperationCanceledException) when (client.Gone.IsCancellationRequested)
        {
            return ExitCode.ClientGone;
        }
    }

    private static Lineage FamilyOf(SolverCommand solver) => Lineage.OfCommand([.. solver.Words, "{query}"]);
}
