using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Cli.Files;
using Tailcut.Cli.Remembering;
using Tailcut.Cli.Terminal;
using Tailcut.Records;

namespace Tailcut.Cli.Analyzing;

/// <summary>The recorded runs that a verb works on: the logs that it is given, or a family of the history.</summary>
internal sealed class LogSource
{
    private readonly Argument<string[]> _logs = new("LOG")
    {
        Description = "A run log, a CSV, TSV or .xlsx table, a list of numbers, or a log of hyperfine, GNU parallel, "
            + "ASlib or sacct. "
            + "'-' is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string?> _family = Flag.Text(
        "--family", "NAME", "With no log, read this family from the history.");
    private readonly Option<string?> _cost = Flag.Text(
        "--cost-column", "C", "The column of run times or costs, by name or number.");
    private readonly Option<string?> _status = Flag.Text(
        "--status-column", "C", "The column that says how each run ended, or none.");
    private readonly Option<string?> _instance = Flag.Text(
        "--instance-column", "C", "The column that names the instance, or none.");
    private readonly Option<string?> _solver = Flag.Text(
        "--solver-column", "C", "The column that names the solver, or none.");
    private readonly Option<Cost?> _cutoff = Flag.Amount(
        "--cutoff", "T", "The limit that the runs had: one that reached it was cut off.");
    private readonly Option<string?> _solved = Flag.Text(
        "--solved-status", "A,B", "The statuses or exit codes that mean solved.");
    private readonly Option<string?> _unit = Flag.Text(
        "--unit", "U", "What bare numbers count, such as ms or conflicts. Default: seconds.");
    private readonly Option<string?> _sheet = Flag.Text(
        "--sheet", "NAME", "The workbook's sheet. Default: the first that holds runs.");
    private readonly Option<char?> _decimal = Flag.Parsed<char?>(
        "--decimal", "point|comma", "The decimal mark, where the numbers leave it open.", text => text switch
        {
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => throw new FormatException("Write point or comma."),
        });

    /// <summary>Adds LOG..., --family, --history and the options that say how to read a log.</summary>
    public LogSource(Command verb)
    {
        verb.Arguments.Add(_logs);
        verb.With(_family, SharedOptions.History, _cutoff, _cost, _status, _instance, _solver, _solved, _unit,
            _decimal, _sheet);
    }

    public string[] Paths(ParseResult arguments) => arguments.GetValue(_logs) ?? [];

    /// <summary>What to call the runs: their files' names, or their family's.</summary>
    public string NameOf(ParseResult arguments) => Paths(arguments) is { Length: > 0 } paths
        ? string.Join(", ", paths.Take(3).Select(path => Path.GetFileName(InputFile.NameOf(path))))
            + (paths.Length > 3 ? ", …" : "")
        : arguments.GetValue(_family) ?? "";

    /// <summary>Reads the runs, of which there is at least one, and shows the reader's warnings.</summary>
    public RunLog Load(ParseResult arguments)
    {
        RunLog log = Paths(arguments) is { Length: > 0 } paths ? ReadFiles(paths, arguments) : ReadHistory(arguments);
        foreach (string warning in log.Warnings)
        {
            Messages.Warn(warning);
        }

        return log;
    }

    private RunLog ReadHistory(ParseResult arguments)
    {
        string family = arguments.GetValue(_family)
            ?? throw new InputException(
                "Name a log, or a family of the history with --family. 'tailcut history' lists the families.");
        return HistoryFile.Use(arguments, store =>
        {
            FamilySummary found = HistoryFile.Find(store, family, arguments.GetValue(_unit));
            return RunLog.Of(store!.Runs(found.Name, found.Unit), found.Unit);
        });
    }

    private RunLog ReadFiles(string[] paths, ParseResult arguments)
    {
        var builder = new RunLogBuilder(new LogOptions
        {
            CostColumn = arguments.GetValue(_cost),
            StatusColumn = arguments.GetValue(_status),
            InstanceColumn = arguments.GetValue(_instance),
            SolverColumn = arguments.GetValue(_solver),
            Cutoff = arguments.GetValue(_cutoff),
            SolvedStatuses = arguments.GetValue(_solved)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Unit = arguments.GetValue(_unit),
            DecimalMark = arguments.GetValue(_decimal),
            Sheet = arguments.GetValue(_sheet),
        });
        foreach (string path in paths)
        {
            // Of several files that name no instance, each is its own, since pooling different ones would mislead.
            bool isOneOfSeveral = paths.Length > 1 && builder.Options.InstanceColumn != "none";
            builder.UnnamedInstance = isOneOfSeveral ? InputFile.NameOf(path) : RunLog.DefaultInstance;
            using Stream file = InputFile.Open(path);
            LogFile.Read(file, InputFile.NameOf(path), builder);
        }

        return builder.Build();
    }
}
