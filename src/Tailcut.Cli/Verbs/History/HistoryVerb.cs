namespace Tailcut.Cli;

/// <summary>Lists, shows, exports and forgets what the history holds.</summary>
internal static class HistoryVerb
{
    private static readonly Argument<string?> Name = new("FAMILY")
    {
        Description = "A family, or the start of its name.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string?> Family = Flag.Text("--family", "NAME", "Another way to name the family.");
    private static readonly Option<string?> Unit = Flag.Text("--unit", "U", "Only the runs that count this.");
    private static readonly Option<bool> All = Flag.Switch("--all", "Forget every family.");

    private static readonly Option<string?> Output = Flag.Output("--output",
        "Where to write. Default: standard output.");

    public static Command Create()
    {
        Command verb = Verb("history", """
            List, show, export and forget what was learned.
            Example: tailcut history show minisat
            """, List, SharedOptions.Json);
        Command[] inner =
        [
            Verb("list", "List the families, the one used last first.", List, SharedOptions.Json),
            OnFamily(Verb("show", "Show a family's instances and their runs.", Show, Unit)),
            OnFamily(Verb("export", "Write a family's runs, or all, as a run log.", Export, Unit, Output)),
            OnFamily(Verb("forget", "Erase a family's runs and all that was learned from them.", Forget, All)),
        ];
        Array.ForEach(inner, verb.Subcommands.Add);
        return verb;
    }

    private static Command Verb(
        string name, string help, Action<ParseResult, HistoryStore?> act, params Option[] options)
    {
        Command verb = new Command(name, help).With([.. options, SharedOptions.History, SharedOptions.Quiet]);
        verb.SetAction(arguments => HistoryFile.Use(arguments, store =>
        {
            Outputs.RefuseClashes(arguments);
            act(arguments, store);
            return ExitCode.Success;
        }));
        return verb;
    }

    private static Command OnFamily(Command verb)
    {
        verb.Arguments.Add(Name);
        return verb.With(Family);
    }

    private static string? FamilyOf(ParseResult arguments) =>
        (arguments.GetValue(Name), arguments.GetValue(Family)) switch
        {
            (not null, not null) => throw new InputException("Name the family once: by itself, or with --family."),
            var (bare, flagged) => bare ?? flagged,
        };

    private static void List(ParseResult arguments, HistoryStore? store)
    {
        string path = SharedOptions.HistoryOf(arguments);
        List<FamilySummary> families = store?.Families() ?? [];
        using JsonFile? file = JsonFile.Named(arguments.GetValue(SharedOptions.Json));
        file?.Write(json => HistoryReport.WriteFamilies(json, path, families));
        if (families.Count == 0)
        {
            Messages.Note($"the history {path} is empty. 'tailcut run' and 'tailcut solve' add to it.");
        }
        else if (file?.IsStandardOutput != true)
        {
            OutputFile.Print(output => HistoryReport.WriteFamilies(output, families));
        }
    }

    private static void Show(ParseResult arguments, HistoryStore? store)
    {
        string name = FamilyOf(arguments)
            ?? throw new InputException("Name the family to show. 'tailcut history' lists them.");
        FamilySummary family = FamilyLookup.Find(store, name, arguments.GetValue(Unit), Messages.Warn);
        RunLog log = RunLog.Of(store!.Runs(family.Name, family.Unit), family.Unit);
        string[] history = arguments.GetValue(SharedOptions.History) is { } path ? ["--history", path] : [];
        OutputFile.Print(output =>
        {
            HistoryReport.WriteInstances(output, family, log);
            output.WriteLine($"\nFor advice: tailcut analyze {Shell.Join(["--family", family.Name, .. history])}");
        });
    }

    private static void Export(ParseResult arguments, HistoryStore? store)
    {
        string? unit = arguments.GetValue(Unit);
        List<FamilySummary> families = FamilyOf(arguments) is { } name
            ? [FamilyLookup.Find(store, name, unit, Messages.Warn)]
            : store?.Families() ?? [];
        families.RemoveAll(family => unit is not null && family.Unit != Units.Named(unit).Unit);
        IEnumerable<string> features = families.SelectMany(family => store!.FeatureNames(family.Name, family.Unit));
        using var file = new OutputFile(arguments.GetValue(Output) ?? "-");
        using var log = new RunLogWriter(file) { FeatureNames = [.. features.Distinct()] };
        log.HasScores = families.Exists(family => store!.HasScores(family.Name, family.Unit));
        file.WriteWhole(() => Write(log, store, families));
    }

    private static void Write(RunLogWriter log, HistoryStore? store, List<FamilySummary> families)
    {
        log.Begin();
        foreach (FamilySummary family in families)
        {
            foreach ((CallIdentity call, Run run) in store!.Runs(family.Name, family.Unit))
            {
                // Two families' runs on one input are different searches, which the log must keep apart.
                string? solver = families.Count > 1 ? $"{family.Name} {run.Solver}".TrimEnd() : run.Solver;
                log.Write(call, run with { Solver = solver });
            }
        }
    }

    private static void Forget(ParseResult arguments, HistoryStore? store)
    {
        string? family = FamilyOf(arguments);
        if (arguments.GetValue(All) == family is not null)
        {
            throw new InputException("Name the family to forget, or give --all. 'tailcut history' lists them.");
        }

        // Erasing takes the whole name.
        if (family is not null && FamilyLookup.Resolve(store, family) is var whole && whole != family)
        {
            throw new InputException($"The history has no family '{family}'. To forget {whole}, give its whole name.");
        }

        long runs = store?.Forget(family) ?? 0;
        Messages.Note($"forgot {Words.Count(runs, "run")}{(family is null ? "" : $" of {family}")}");
    }
}
