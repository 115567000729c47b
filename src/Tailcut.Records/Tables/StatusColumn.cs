namespace Tailcut.Records;

/// <summary>A column that says how runs ended: in words, as an exit code or signal, or as a yes or no.</summary>
internal sealed class StatusColumn(int column, StatusColumn.Kind kind, IReadOnlyList<string> solved)
{
    public enum Kind
    {
        Words,

        /// <summary>Words, among which true and false are both answers.</summary>
        Answers,
        ExitCode,
        Signal,
        SolvedFlag,
        EndedFlag,
        StoppedFlag,
        FailedFlag,

        /// <summary>Two numbers, of which the listed one means solved, and the other cut off.</summary>
        TwoCodes,
    }

    public int Column => column;

    /// <summary>How its values are understood, where its heading does not make that plain.</summary>
    public string Meaning => kind switch
    {
        Kind.Answers => " (true and false are both answers)",
        Kind.TwoCodes => $" ({solved[0]} is solved, and the other code cut off)",
        Kind.ExitCode => " (as exit codes)",
        _ => "",
    };

    public static StatusColumn[] Find(FileRuns runs, Layout layout)
    {
        LogOptions options = runs.Options;
        IEnumerable<int> columns = layout.Given(options.StatusColumn, "--status-column") is { } given
            ? given < 0 ? [] : [given]
            : layout.IsSlurm ? [layout.Named("state")]
            : Candidates(layout);
        StatusColumn Of(int column)
        {
            Kind? named = KindOf(layout, column);
            bool takesList = named is null or Kind.Words or Kind.ExitCode || options.StatusColumn is not null;
            IReadOnlyList<string> solved = takesList ? options.SolvedStatuses : [];
            return named switch
            {
                null => Infer(runs.File, layout, column, solved),
                Kind.EndedFlag when IsOneAndTwo(layout, column) => new StatusColumn(column, Kind.TwoCodes, ["2"]),
                Kind.Words when runs.Format == BenchExec.Name || HoldsAnswers(layout, column) =>
                    new StatusColumn(column, Kind.Answers, solved),
                { } kind => new StatusColumn(column, kind, solved),
            };
        }

        return [.. columns.Select(Of)];
    }

    /// <summary>Null for a value that is not known.</summary>
    public Status? Read(ReadOnlySpan<char> text)
    {
        Status? usual = kind switch
        {
            Kind.Words => StatusWords.Of(text) ?? Choose(text, Status.Solved, Status.Unsolved),
            Kind.Answers => StatusWords.IsTruthValue(text) ? Status.Solved : StatusWords.Of(text),
            Kind.TwoCodes => StatusWords.Code(text) is null ? null : Status.CutOff,
            Kind.ExitCode => ReadExitCode(text),
            Kind.Signal => StatusWords.Code(text) is { } signal ? StatusWords.OfSignal(signal) : null,
            Kind.SolvedFlag => Choose(text, Status.Solved, Status.Unsolved) ?? StatusWords.Of(text),
            Kind.EndedFlag => Choose(text, Status.Solved, Status.CutOff),
            Kind.StoppedFlag => Choose(text, Status.CutOff, Status.Unstated),
            _ => Choose(text, Status.Failed, Status.Unstated),
        };
        return usual is null && StatusWords.IsBlank(text)
            ? kind is Kind.Words or Kind.Answers or Kind.Signal or Kind.StoppedFlag or Kind.FailedFlag
                ? Status.Unstated
                : Status.Unsolved
            : StatusWords.Given(usual, text, solved);
    }

    private static Status? Choose(ReadOnlySpan<char> text, Status yes, Status no) =>
        StatusWords.Flag(text) is { } flag ? flag ? yes : no : null;

    /// <summary>Slurm writes the code and the signal as 0:15.</summary>
    private static Status? ReadExitCode(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        int? exitCode = StatusWords.Code(colon < 0 ? text : text[..colon]);
        return (exitCode, colon < 0 ? 0 : StatusWords.Code(text[(colon + 1)..])) switch
        {
            ({ } code, 0) => StatusWords.OfExitCode(code),
            (not null, { } signal) => StatusWords.OfSignal(signal),
            _ => StatusWords.Of(text),
        };
    }

    private static IEnumerable<int> Candidates(Layout layout)
    {
        int[] free = [.. layout.Columns.Except([layout.Cost, layout.Limit, layout.Solver, .. layout.Instances])];
        bool IsWords(int column) => layout.Values(column).Any(value => StatusWords.Of(value) is not null)
            && layout.Values(column).All(value => StatusWords.Of(value) is not null || StatusWords.IsTruthValue(value));
        bool IsFlag(int column) => layout.Values(column).All(value => StatusWords.Flag(value) is not null);

        // A "result" may as well be the answer's value, so it counts only when it reads as a status.
        int words = layout.Named("status runstatus outcome") is >= 0 and var named && free.Contains(named) ? named
            : free.OrderByDescending(column => ColumnNames.Is(layout.Heading(column), ColumnNames.Words))
                .FirstOrDefault(column => IsWords(column) || (ColumnNames.Is(layout.Heading(column), ColumnNames.Words)
                    && layout.Values(column).Any(value => StatusWords.Of(value) is not null)),
                -1);

        // Words say more than an exit code, to which every solver gives its own meaning.
        return free.Where(column => column == words || KindOf(layout, column) switch
        {
            Kind.ExitCode or Kind.Signal => words < 0,
            null or Kind.Words => false,
            Kind.EndedFlag => IsFlag(column) || IsOneAndTwo(layout, column),
            _ => IsFlag(column),
        });
    }

    /// <summary>Null for a column of numbers or of yes and no, whose heading does not say what they mean.</summary>
    private static Kind? KindOf(Layout layout, int column)
    {
        string heading = layout.Heading(column);
        return ColumnNames.Is(heading, ColumnNames.ExitCode) ? Kind.ExitCode
            : ColumnNames.Is(heading, "signal") && layout.Named(ColumnNames.ExitCode) >= 0 ? Kind.Signal
            : ColumnNames.Is(heading, ColumnNames.SolvedFlag) ? Kind.SolvedFlag
            : ColumnNames.Is(heading, ColumnNames.EndedFlag) ? Kind.EndedFlag
            : ColumnNames.Is(heading, ColumnNames.StoppedFlag) ? Kind.StoppedFlag
            : ColumnNames.Is(heading, ColumnNames.FailedFlag) ? Kind.FailedFlag
            : layout.Values(column).Any() && layout.Values(column).All(value => StatusWords.Code(value) is not null)
                ? null
            : Kind.Words;
    }

    /// <summary>R's <c>Surv</c> also takes 1 for a censored run and 2 for an event.</summary>
    private static bool IsOneAndTwo(Layout layout, int column) =>
        layout.Values(column).Select(value => StatusWords.Code(value)).Distinct().Order().SequenceEqual([1, 2]);

    /// <summary>A column that has its own word for a run without an answer does not say that by "false".</summary>
    private static bool HoldsAnswers(Layout layout, int column) =>
        layout.Values(column).Any(value => StatusWords.IsTruthValue(value)) && layout.Values(column).Any(value =>
            StatusWords.Of(value) > Status.Solved || (StatusWords.IsTruthValue(value) && value[^1] == ')'));

    /// <summary>
    /// A status of 1 is a solved run to a statistician and a failed one to a shell, and solvers have codes of their
    /// own. Timeouts can tell which is which, since they all lie at the top.
    /// </summary>
    private static StatusColumn Infer(string file, Layout layout, int column, IReadOnlyList<string> solved)
    {
        ILookup<int, double> costs = layout.Data.Where(row => StatusWords.Code(row[column]) is not null).ToLookup(
            row => StatusWords.Code(row[column])!.Value,
            row => CostCell.TryParse(row[layout.Cost], out CostCell cell) && cell.HasNumber
                ? cell.Number
                : double.MaxValue);
        int[] codes = [.. costs.Select(code => code.Key).Order()];
        bool isFlag = codes.All(code => code is 0 or 1);
        if (solved.Count > 0)
        {
            bool isSurvival = codes is [1, 2] && solved is ["2"];
            return new(column, isSurvival ? Kind.TwoCodes : !isFlag ? Kind.ExitCode
                : solved.Contains("1") ? Kind.EndedFlag : Kind.SolvedFlag, solved);
        }

        double top = costs.SelectMany(own => own).DefaultIfEmpty().Max();
        int[] atTop = Array.FindAll(codes, code => costs[code].All(cost => cost >= 0.99 * top));
        int[] answers = Array.FindAll(codes, code => StatusWords.OfExitCode(code) == Status.Solved);
        bool isOfShell = codes.Any(code => code is 124 or (> 128 and < 160) or < -1);
        if (isOfShell || (!isFlag && answers.Length > 0 && (answers.Except(atTop).Any() || atTop.SequenceEqual(codes))))
        {
            return new(column, Kind.ExitCode, solved);
        }

        // The runs of a steady job lie at the top too, but they are the many, and they are not equal.
        return codes.Length == 2 && atTop is [var stopped] && codes.Except(atTop).Single() is var other
            && (costs[stopped].Count() <= costs[other].Count() || costs[stopped].All(top.Equals))
            ? new(column, Kind.TwoCodes, [$"{other}"])
            : throw new InputException(
                file,
                $"column {layout.Describe(column)} holds {string.Join(", ", codes.Take(10))}, and the times do not "
                    + "show which means solved. Say which with "
                    + $"{Words.Either([.. codes.Take(3).Select(code => $"--solved-status {code}")])}.");
    }
}
