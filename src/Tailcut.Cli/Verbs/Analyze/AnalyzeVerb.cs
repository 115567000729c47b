using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>Says whether restarts help, and with which cutoff.</summary>
internal static class AnalyzeVerb
{
    private static readonly Option<string?> Html = Flag.Output("--html",
        "Write the report as one self-contained page.");

    private static readonly Option<string?> Svg = Flag.Text("--svg", "FOLDER",
        "Save each plot of the page's first view in this folder.");

    private static readonly Option<string?> Instance = Flag.Text("--instance", "NAME",
        "Only this instance, or those whose name holds this text.");

    private static readonly Option<string?> Solver = Flag.Text("--solver", "NAME",
        "Only this solver, those in a list such as A,B, or those whose name holds this text.");

    private static readonly Option<bool> Curves = Flag.Switch("--curves",
        "Put every point of each distribution into --json.");

    public static Command Create()
    {
        var verb = new Command("analyze", """
            Say whether restarts help, and with which cutoff, or what more seeds would score.
            Example: tailcut analyze runs.csv --html report.html
            """) { LogSource.Logs };
        verb.With([Html, Svg, SharedOptions.Json, Curves, Instance, Solver, .. LogSource.Options, SharedOptions.Quiet])
            .SetAction(Run);
        return verb;
    }

    private static void Run(ParseResult arguments)
    {
        Outputs.RefuseClashes(arguments, LogSource.Paths(arguments));
        using JsonFile? json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));
        using OutputFile? html = OutputFile.Named(arguments.GetValue(Html));

        (Analysis analysis, ScoreAnalysis? scores) = Analyze(arguments);
        Analysis.FreeIfLarge();

        bool mayAdvise = scores?.AllowsAdvice ?? true;
        string[] history = LogSource.HistoryWordsOf(arguments);
        string[] scoring = scores is null ? [] : ScoreFindings.Options(scores);
        ReportPart? Scores(int rows) => scores is null ? null : new ScoreReport(scores, history, rows).Whole;
        RulesInWords? rules = html is not null && mayAdvise && analysis.Watched is { } watched
            ? RulesOf(watched, analysis.Unit, LogSource.OverheadOf(arguments, analysis.Unit))
            : null;
        var verdicts = new Verdicts(new(LogSource.WordsOf(arguments), [.. scoring, .. history])
        {
            AreSolversChosen = arguments.GetValue(Solver) is not null,
        });
        if (arguments.GetValue(Svg) is { } folder)
        {
            SavePlots([.. Scores(ScoreReport.PageRows)?.Charts ?? [], .. mayAdvise ? Chart.All(analysis) : []], folder);
        }

        json?.Write(writer =>
        {
            new JsonReport(writer, arguments.GetValue(Curves)) { MayAdvise = mayAdvise }.Write(analysis);
            ScoreJson.Write(writer, scores);
        });
        html?.WriteText(writer =>
            new HtmlReport(writer).Write(analysis, mayAdvise ? verdicts : null, rules, Scores(ScoreReport.PageRows)));
        if (!Outputs.TakeStandardOutput(arguments))
        {
            bool mayStyle = !Console.IsOutputRedirected && Messages.MayColour;
            OutputFile.Print(output => new TextReport(output, mayStyle)
                .Write(analysis, mayAdvise ? verdicts : null, Scores(ScoreReport.TerminalRows)));
        }

        LogSource.Explain(analysis.Readings);
        if (html is null && mayAdvise && analysis.Watched is not null)
        {
            Messages.Note("these runs were watched. To see whether cutting by that helps: "
                + $"{verdicts.Commands.Learning(analysis.Solvers[0].Solver)} --method dynamic");
        }
    }

    private static void SavePlots(Chart[] charts, string folder)
    {
        if (charts.Length == 0)
        {
            Messages.Warn("These runs give no plot, so --svg wrote nothing.");
        }

        foreach (Chart chart in charts)
        {
            Directory.CreateDirectory(RawPath.Usable(folder));
            using var file = new OutputFile(Path.Combine(folder, chart.FileName));
            file.WriteText(writer => writer.Write(SvgPlot.Document(chart)));
        }
    }

    /// <summary>Apart, so that nothing holds the log afterwards.</summary>
    private static (Analysis, ScoreAnalysis?) Analyze(ParseResult arguments)
    {
        RunLog log = LogSource.Load(arguments);
        IReadOnlyList<RunGroup> groups = Only(log.Groups, Instance, arguments, group => group.Instance);
        groups = Only(groups, Solver, arguments, group => group.Solver);
        double overhead = LogSource.OverheadOf(arguments, log.Unit) ?? 0;
        return (
            new Analysis(LogSource.NameOf(arguments), log, LogSource.Judged(groups, arguments), overhead),
            ScoreAnalysis.Of(groups, log.Unit, LogSource.TargetOf(arguments), overhead));
    }

    private static IReadOnlyList<RunGroup> Only(
        IReadOnlyList<RunGroup> groups, Option<string?> filter, ParseResult arguments, Func<RunGroup, string?> nameOf)
    {
        if (arguments.GetValue(filter) is not { } wanted)
        {
            return groups;
        }

        string[] listed = wanted.Split(',', StringSplitOptions.TrimEntries);
        string[] names = listed.Except(groups.Select(nameOf)).Any() ? [wanted] : listed;
        RunGroup[] exact = [.. groups.Where(group => names.Contains(nameOf(group)))];
        RunGroup[] found = exact.Length > 0
            ? exact
            : [.. groups.Where(group => nameOf(group)?.Contains(wanted, StringComparison.OrdinalIgnoreCase) == true)];
        return found.Length > 0 ? found : throw new InputException(
            $"{filter.Name}: no {filter.Name[2..]} of these runs is named like '{wanted}'. "
            + "Leave it out to see them all.");
    }

    private static RulesInWords? RulesOf(IReadOnlyList<RunGroup> groups, CostUnit unit, double? overhead)
    {
        var runs = new WatchedRuns([.. groups.Select(group => group.Runs.ToArray())], unit);
        var options = new DynamicOptions { Overhead = overhead };
        return runs.CanTeach ? new RulesInWords(RuleTrainer.Train(runs, options, CancellationToken.None)) : null;
    }
}
