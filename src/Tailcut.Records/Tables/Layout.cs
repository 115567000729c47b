using System.Globalization;

namespace Tailcut.Records;

/// <summary>
/// Which row of a table is its header, and what its columns hold, judged from its first rows. −1 is no column.
/// </summary>
internal sealed class Layout
{
    private const int MaxTitleRows = 50;

    private readonly string _file;

    // The first column with each key. A log with features has thousands.
    private readonly Dictionary<string, int> _columnOf = [];

    public Layout(string file, List<Row> sample, LogOptions options, bool mayHaveRowNames = false)
    {
        _file = file;
        int header = FindHeader(sample, options.CostColumn);
        Header = header < 0 ? [] : sample[header].Cells;
        if (mayHaveRowNames && header >= 0 && HasRowNames(Header, sample[(header + 1)..]))
        {
            Header = ["", .. Header];
        }

        foreach ((int column, string heading) in Header.Index())
        {
            _columnOf.TryAdd(ColumnNames.Key(heading), column);
        }

        Data = header < 0
            ? [.. sample.SkipWhile(row => row.IsComment || !row.Cells.Any(CostCell.IsRun))]
            : sample[(header + 1)..];
        Width = Header.Length > 0 ? Header.Length : Data.Select(row => row.Cells.Length).DefaultIfEmpty().Max();
        if (Data.Count == 0)
        {
            throw new InputException(file, "no runs in this file. It needs a row with a time or cost for each run.");
        }

        Unit = Named("unit units");
        Version = Unit >= 0 && Named("call") >= 0 ? Named("version") : -1;
        Score = Given(options.ScoreColumn, "--score-column") ?? (Version >= 0 ? Named("score") : -1);
        Cost = Given(options.CostColumn, "--cost-column") ?? FindCost();
        HasCosts = options.CostColumn is not null || Cost != Score;
        Solver = Given(options.SolverColumn, "--solver-column") ?? Named(ColumnNames.Solver);
        Instances = [.. FindInstances(options.InstanceColumn).Where(column => column >= 0)];
        Limit = IsSlurm ? -1 : Columns.FirstOrDefault(IsLimit, -1);
    }

    /// <summary>Empty if the table has none.</summary>
    public string[] Header { get; }

    /// <summary>The rows of the sample that follow the header.</summary>
    public List<Row> Data { get; }

    public int Width { get; }

    /// <summary>In a table that has scores alone, their column, since it shows which rows are runs.</summary>
    public int Cost { get; }

    public bool HasCosts { get; }

    public int Score { get; }

    /// <summary>The columns that together name the instance.</summary>
    public int[] Instances { get; }

    /// <summary>Columns of times that were passed over in favour of <see cref="Cost"/>.</summary>
    public int[] OtherTimes { get; private set; } = [];

    public int Solver { get; }

    public int Limit { get; }

    public int Unit { get; }

    /// <summary>The column of the format's version, which only Tailcut's own run log has.</summary>
    public int Version { get; }

    public bool IsSlurm => Named("jobid jobidraw") >= 0 && Named("state") >= 0;

    public bool IsJobLog => Named("jobruntime") >= 0 && Named("exitval") >= 0;

    public IEnumerable<int> Columns => Enumerable.Range(0, Width);

    public string Heading(int column) => (uint)column < (uint)Header.Length ? Header[column] : "";

    public string Describe(int column) =>
        Heading(column) is { Length: > 0 } heading ? $"'{Excerpt.Of(heading)}'" : $"{column + 1}";

    /// <summary>How to name a column in an option, with no need for quotes.</summary>
    public string NameForOption(int column) => Heading(column) is { Length: > 0 and < 40 } heading
        && heading.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.')
        ? heading
        : $"{column + 1}";

    /// <summary>The column with the earliest of these names.</summary>
    public int Named(string names) => names.Split(' ')
        .Select(name => _columnOf.GetValueOrDefault(name, -1))
        .FirstOrDefault(column => column >= 0, -1);

    /// <summary>The sample's cells in a column, without blanks.</summary>
    public IEnumerable<string> Values(int column) => Data
        .Where(row => !row.IsComment || HoldsRun(row))
        .Where(row => row[column] != Heading(column) && !StatusWords.IsBlank(row[column]))
        .Select(row => row[column]);

    /// <summary>Whether a row that starts like a comment has the shape of a run with a name.</summary>
    public bool HoldsRun(Row row) => row[0] is ['#', not (' ' or '#'), ..] && row.Cells.Length == Width
        && row.Cells.Skip(1).Any(CostCell.IsRun) && ColumnNames.MayNameInput(Heading(0));

    public int? Given(string? name, string flag)
    {
        if (name is null)
        {
            return null;
        }

        int column = Array.IndexOf(Header, name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(Header, heading => Matches(heading, name));
        return column >= 0 ? column
            : int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Width
                ? number - 1
            : name == "none" && flag != "--cost-column" ? -1
            : throw new InputException(_file, $"{flag}: there is no column '{name}'. The columns are {List(Columns)}.");
    }

    private static bool Matches(string heading, string name) =>
        ColumnNames.Key(name) is { Length: > 0 } key && ColumnNames.Key(heading) == key;

    /// <summary>
    /// Titles and notes may stand above the header, so it is the fullest row of words that names a cost.
    /// </summary>
    private static int FindHeader(List<Row> sample, string? costName)
    {
        int firstNumbers = sample.TakeWhile(row => row.IsComment || !row.Cells.Any(CostCell.IsNumber)).Count();
        int usualWidth = sample.CountBy(row => row.Cells.Length).OrderBy(width => width.Value).LastOrDefault().Key;
        (int Index, (bool, bool, int) Merit) best = (-1, default);
        for (int index = 0; index < Math.Min(sample.Count, MaxTitleRows); index++)
        {
            string[] cells = sample[index].Cells;
            bool namesCost = cells.Any(
                cell => costName is null ? ColumnNames.CostRank(cell) > 0 : Matches(cell, costName));
            int filled = cells.Count(cell => cell.Length > 0);
            bool isCandidate = !cells.Any(CostCell.IsNumber)
                && (namesCost || (index < firstNumbers && !cells.Any(CostCell.IsRun) && cells.Length >= usualWidth
                    && !sample[index].IsComment))
                && (index < firstNumbers || filled > 1);
            (bool, bool, int) merit = (cells.Length == usualWidth || filled > 1, namesCost, filled);
            if (isCandidate && (best.Index < 0 || merit.CompareTo(best.Merit) >= (index < firstNumbers ? 0 : 1)))
            {
                best = (index, merit);
            }
        }

        return best.Index;
    }

    /// <summary>R and pandas print each row's name before its cells, and give that column no heading.</summary>
    private static bool HasRowNames(string[] header, List<Row> data) => data.Count > 0
        && data.TrueForAll(row => row.Cells.Length == header.Length + 1 && row.Cells[^1].Length > 0)
        && data.DistinctBy(row => row[0]).Count() == data.Count
        && (data.TrueForAll(row => StatusWords.Code(row[0]) is not null) || !data.Exists(row => CostCell.IsRun(row[0])))
        && data.TrueForAll(row => row[0].Length > 0);

    private IEnumerable<int> FindInstances(string? given)
    {
        if (given is not null)
        {
            return (Header.Contains(given) ? [given] : given.Split(',', StringSplitOptions.TrimEntries))
                .Select(name => Given(name, "--instance-column")!.Value);
        }

        // A name that is different in each row is more likely that of the run.
        bool NamesInput(int column) => column != Cost && column != Solver && ColumnNames.MayNameInput(Heading(column))
            && Values(column).Distinct().Count() is > 1 and var names && 2 * names <= Values(column).Count();
        return Named(ColumnNames.Instance) is >= 0 and var named ? [named] : Columns.Where(NamesInput).Take(1);
    }

    private bool IsLimit(int column) => column != Cost && ColumnNames.IsWithUnit(Heading(column), ColumnNames.Limit)
        && Values(column).All(value => CostCell.TryParse(value, out _))
        && (ColumnNames.Is(Heading(column), "limit timelimit")
            || Values(column).Any(value => StatusWords.Flag(value) is null && CostCell.IsNumber(value)));

    private int FindCost()
    {
        int[] numeric = [.. Columns.Where(column => 2 * Values(column).Count(CostCell.IsRun) > Values(column).Count())];
        int[] ranks =
            [.. Columns.Select(column => column == Score ? 0 : ColumnNames.CostRank(Heading(column)))];
        int[] named = [.. numeric.Where(column => ranks[column] > 0).OrderByDescending(column => ranks[column])];
        if (named.Length > 0)
        {
            // Beside a time, "cost" is as likely to be the value of the solution.
            int least = ranks[named[0]] == 7 && Unit < 0 ? 4 : ranks[named[0]];
            int[] rivals = [.. named.Where(
                column => ranks[column] >= least || (ranks[column] >= 4 && Unit < 0 && Outdoes(column, named[0])))];
            OtherTimes = [.. named.Skip(1).Where(column => ranks[column] >= 2)];
            return rivals.Length == 1 || IsSlurm ? rivals[0] : throw CannotTell(rivals);
        }

        // The named column holds something else, and reading it will say what and where.
        if (ranks.Max() >= 5)
        {
            return Array.IndexOf(ranks, ranks.Max());
        }

        if (Score >= 0)
        {
            return Score;
        }

        int score = Named(ColumnNames.Score);
        int[] left = Width == 1 ? [0] : [.. numeric.Where(column => !IsBookkeeping(column))];
        left = [.. left.Where(column => !ColumnNames.Is(Heading(column), ColumnNames.Score))];
        return left.Length == 1 && !IsSlurm ? left[0]
            : left.Length > 1 && !IsSlurm ? throw CannotTell(left)
            : throw new InputException(_file, IsSlurm
                ? "this listing has no run times. Make it with: sacct --parsable2 --format JobID,JobName,State,Elapsed"
                : $"found no column of times or costs among {List(Columns)}. Name it with --cost-column."
                    + (score < 0 ? "" : $" For the scores, add --score-column {NameForOption(score)}."));
    }

    /// <summary>
    /// Whether a column of times may be the cost, though another has the likelier heading. It may if the other is only
    /// a part of it, or rises from row to row as a clock does.
    /// </summary>
    private bool Outdoes(int column, int likelier)
    {
        double[] Seconds(int of) => [.. Values(of).Select(value =>
            !CostCell.TryParse(value, out CostCell cell) ? double.NaN
            : cell.IsSeconds ? cell.Number
            : ColumnNames.ScaleOf(Heading(of))?.Apply(cell.Number) ?? cell.Number).Where(double.IsFinite)];
        static bool Rises(double[] times) => times.Length >= 6 && times[0] < times[^1]
            && times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second);
        (double[] own, double[] others) = (Seconds(column), Seconds(likelier));
        return own.Distinct().Count() > 1 && !Rises(own) && (Rises(others) || own.Sum() > 1.5 * others.Sum());
    }

    /// <summary>Whether a column numbers the rows, or has a name that is known to mean something else.</summary>
    private bool IsBookkeeping(int column)
    {
        string[] values = [.. Values(column)];
        bool counts = values.Length > 2 && int.TryParse(values[0], CultureInfo.InvariantCulture, out int first)
            && values.Index().All(value => value.Item == (first + value.Index).ToString(CultureInfo.InvariantCulture));
        return counts || !values.Any(CostCell.IsNumber) || ColumnNames.Is(
            Heading(column),
            $"seed run id index trial attempt repetition {ColumnNames.Instance} {ColumnNames.Words} "
                + $"{ColumnNames.ExitCode} {ColumnNames.SolvedFlag} {ColumnNames.Limit}");
    }

    private InputException CannotTell(int[] columns) => new(
        _file,
        $"cannot tell which column holds each run's time or cost: {List(columns)}. Choose it with --cost-column"
        + (Header.Length == 0 ? ", and any that names the instance with --instance-column." : "."));

    private string List(IEnumerable<int> columns) =>
        string.Join(", ", columns.Take(20).Select(
            column => Heading(column).Length > 0 ? Describe(column) : $"{column + 1} ({Excerpt.Of(Data[0][column])})"))
        + (columns.Skip(20).Any() ? ", …" : "");
}
