using System.Globalization;

namespace Tailcut.Records;

/// <summary>Turns a table's rows into runs. Every format that is a table comes through here.</summary>
internal sealed class TableReader
{
    private const string FeaturePrefix = OptionalColumns.Prefix;

    private readonly FileRuns _runs;
    private readonly RunLogBuilder _builder;
    private readonly Layout _layout;
    private readonly StatusColumn[] _statuses;
    private readonly (int Column, int Feature)[] _features;
    private readonly float[] _featureValues;
    private readonly int _seed, _reason, _call, _attempt, _slurmJob;
    private readonly UnitScale? _limitScale;
    private readonly bool _mayBeWider;
    private readonly Dictionary<string, (int Count, long Line)> _leftOut = [];
    private readonly OtherColumns? _others;
    private readonly ScoreColumns? _scores;
    private HashSet<string>? _names;
    private UnitScale _defaultScale;
    private (string Text, UnitScale UnitScale) _lastUnit;

    private TableReader(FileRuns runs, Layout layout)
    {
        (_runs, _builder, _layout) = (runs, runs.Builder, layout);
        _statuses = StatusColumn.Find(runs, layout);
        _scores = ScoreColumns.Find(runs, layout);
        _features = [.. layout.Columns
            .Where(column => layout.Heading(column).StartsWith(FeaturePrefix, StringComparison.OrdinalIgnoreCase))
            .Select(column => (column, _builder.FeatureOf(layout.Heading(column)[FeaturePrefix.Length..])))];
        _featureValues = new float[_features.Select(column => column.Feature + 1).DefaultIfEmpty().Max()];
        (_seed, _reason, _call, _attempt) =
            (layout.Named("seed"), layout.Named("reason"), layout.Named("call"), layout.Named("attempt"));
        _slurmJob = layout.IsSlurm ? layout.Named("jobid jobidraw") : -1;
        _mayBeWider = layout.IsJobLog || runs.Marks.Separator == '\0';

        string heading = layout.Heading(layout.Cost);
        _defaultScale = runs.Options.Unit is { } unit ? Units.Named(unit)
            : !layout.HasCosts ? new UnitScale(RunLog.Uncounted)
            : ColumnNames.ScaleOf(heading) ?? new UnitScale(CostUnit.Seconds);
        _limitScale = ColumnNames.ScaleOf(layout.Heading(layout.Limit));
        _lastUnit = ("", _defaultScale);
        runs.IsOwn = layout.Version >= 0;
        runs.Penalty = ColumnNames.Key(heading) switch { "par10" => 10, "par2" => 2, _ => 1 };
        runs.Sources = Sources();
        runs.Others = _others = runs.IsOwn || runs.Options.InstanceColumn == "none" ? null : new OtherColumns(layout,
        [
            layout.Cost, layout.Limit, layout.Solver, layout.Unit, layout.Score, _call, _attempt, .. layout.Instances,
            .. _statuses.Select(status => status.Column), .. _features.Select(feature => feature.Column),
        ]);
    }

    public static void Read(Rows rows, FileRuns runs)
    {
        (List<Row> sample, Rows rest) = Sample(rows, runs);
        Read(new Layout(runs.File, sample, runs.Options, runs.MayHaveRowNames), rest, runs);
    }

    /// <summary>The first rows of a table that has one run in each, and the rest.</summary>
    public static (List<Row> Sample, Rows Remainder) Sample(Rows rows, FileRuns runs)
    {
        List<Row> sample = rows.TakeSample();
        if (!BenchExec.Recognises(sample))
        {
            return (sample, rows);
        }

        (runs.Format, rows) = (BenchExec.Name, BenchExec.Unfold(sample, rows));
        return (rows.TakeSample(), rows);
    }

    /// <summary>Reads the layout's sample, then the rest.</summary>
    public static void Read(Layout layout, Rows rest, FileRuns runs)
    {
        var reader = new TableReader(runs, layout);
        foreach (Rows rows in (Rows[])[new ListedRows(layout.Data), rest])
        {
            while (rows.MoveNext())
            {
                reader.ReadRow(rows);
            }
        }

        reader._scores?.Finish();
        runs.Marks.AreCounts = runs.Builder.Unit is { IsWhole: true };
        foreach ((string why, (int count, long line)) in reader._leftOut)
        {
            runs.Warn(count == 1
                ? $"left out line {line}: {why}."
                : $"left out {count} rows, the first on line {line}: {why}.");
        }
    }

    /// <summary>Which column was taken for what.</summary>
    private string Sources()
    {
        string List(IEnumerable<int> columns) => string.Join(" and ", columns.Take(3).Select(_layout.Describe));
        string?[] parts =
        [
            _layout.Width == 1 || !_layout.HasCosts ? null : $"cost from column {_layout.Describe(_layout.Cost)}"
                + (_layout.OtherTimes.Length > 0 ? $" (not {List(_layout.OtherTimes)})" : ""),
            .. _statuses.Select(status => $"status from {_layout.Describe(status.Column)}{status.Meaning}"),
            _layout.Score < 0 ? null : $"score from {_layout.Describe(_layout.Score)}",
            _layout.Limit < 0 ? null : $"limit from {_layout.Describe(_layout.Limit)}",
            _layout.Instances.Any(column => _layout.Values(column).Any())
                ? $"instance from {_runs.InstanceSource ?? List(_layout.Instances)}"
                : null,
            _layout.Solver < 0 ? null : $"solver from {_layout.Describe(_layout.Solver)}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private void ReadRow(Rows row)
    {
        ReadOnlySpan<char> text = row[_layout.Cost];
        if (!IsRun(row, text))
        {
            return;
        }

        text = _layout.HasCosts ? text : "1";
        if (!CostCell.TryParse(text, out CostCell cost))
        {
            // Some tables give their units in a row of their own, under the header.
            if (row.Line == _layout.Data[0].Line && Units.Time(text.Trim("()[]")) is { } unit)
            {
                _lastUnit = ("", _defaultScale = unit);
                return;
            }

            throw Fault(row, text is ['-' or '−', >= '0' and <= '9', ..]
                ? $"the cost '{Excerpt.Of(text)}' is negative. If it marks a run that was stopped, write "
                    + "TIMEOUT there."
                : $"'{Excerpt.Of(text)}' in column {_layout.Describe(_layout.Cost)} is not a time or a count. "
                    + "Write it like 12.5, 1:23.4, 250 ms, >300 or TIMEOUT, or choose another column with "
                    + "--cost-column.");
        }

        var entry = new Entry { Status = ReadStatus(row, cost.Status), CostMark = cost.Mark };
        if (entry.Status == Status.NotRun || (_slurmJob >= 0 && entry.Status == Status.CutOff && cost.Number == 0))
        {
            LeaveOut(row, "the run never started");
            return;
        }

        if (!cost.HasNumber
            && (entry.Status <= Status.Solved || (cost.Status == Status.Unstated && StatesNothing(row))))
        {
            LeaveOut(row, "no time is given. If the run was stopped, write TIMEOUT there");
            return;
        }

        UnitScale scale = ScaleOf(row);
        if (_builder.Accepts(cost.IsSeconds ? CostUnit.Seconds : scale.Unit, _runs.File, row.Line))
        {
            _runs.Marks.See(cost.Mark, text, row.Line);
            entry.Cost = cost.IsSeconds ? cost.Number : scale.Apply(cost.Number);
            ReadLimit(row, _limitScale ?? scale, ref entry);
            Add(row, ref entry);
        }
    }

    /// <summary>
    /// Passes over comments, repeated headers, totals and Slurm's job steps, and checks the row's shape.
    /// </summary>
    private bool IsRun(Rows row, ReadOnlySpan<char> cost)
    {
        if (cost.IsEmpty
            ? row.IsBlank()
            : cost.TrimStart('\uFEFF').Equals(_layout.Heading(_layout.Cost), StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        if (_runs.IsOwn && (row.Width <= _layout.Version || !row[_layout.Version].IsEmpty))
        {
            return HasOwnShape(row);
        }

        if (row[_slurmJob].Contains('.') || (Row.IsCommentStart(row[0]) && !IsNamedLikeComment(row, cost)))
        {
            return false;
        }

        if (_layout.Cost > 0 && StatusWords.IsAnyOf(
            row[0].TrimEnd(':'), ["total", "totals", "sum", "mean", "average", "median", "grand total"]))
        {
            return LeaveOut(row, "a summary is not a run");
        }

        for (int column = _layout.Width; column < row.Width && !_mayBeWider; column++)
        {
            if (!row[column].IsEmpty)
            {
                throw Fault(row, $"this row has {row.Width} cells, but the table has {_layout.Width} columns. "
                    + "If a cell holds the separator, as a decimal comma does, put the cell in double quotes.");
            }
        }

        return true;
    }

    /// <summary>
    /// A name may start with '#', unless the same name also stands without it. A run that is passed over is reported.
    /// </summary>
    private bool IsNamedLikeComment(Rows row, ReadOnlySpan<char> cost)
    {
        _names ??= [.. _layout.Values(0)];
        return (_layout.HoldsRun(row.Copy()) && !_names.Contains(row[0][1..].ToString()))
            || (row.Width == _layout.Width && _layout.Cost > 0 && CostCell.IsNumber(cost.ToString())
                && LeaveOut(row, "it starts with '#'"));
    }

    private bool HasOwnShape(Rows row)
    {
        ReadOnlySpan<char> version = row[_layout.Version];
        if (row.Width <= _layout.Version)
        {
            return LeaveOut(row, "the row is incomplete");
        }

        if (version is not "1" && StatusWords.Code(version) is > RunLogWriter.Version and var number)
        {
            throw Fault(row, $"this run log has format version {number}, and this Tailcut reads up to "
                + $"{RunLogWriter.Version}. Use a newer Tailcut.");
        }

        return true;
    }

    private bool StatesNothing(Rows row) => _statuses.All(status => StatusWords.IsBlank(row[status.Column]));

    private Status ReadStatus(Rows row, Status status)
    {
        foreach (StatusColumn column in _statuses)
        {
            Status stated = column.Read(row[column.Column]) ?? throw Fault(
                row,
                $"'{Excerpt.Of(row[column.Column])}' in column {_layout.Describe(column.Column)} is not a known "
                + "status. Use solved, timeout or failed, or list the values that mean solved with --solved-status.");
            status = stated > status ? stated : status;
        }

        return status;
    }

    private UnitScale ScaleOf(Rows row)
    {
        ReadOnlySpan<char> unit = row[_layout.Unit];
        if (!unit.SequenceEqual(_lastUnit.Text))
        {
            _lastUnit = (unit.ToString(), unit.IsEmpty ? _defaultScale : Units.Named(unit));
        }

        return _lastUnit.UnitScale;
    }

    private void ReadLimit(Rows row, UnitScale scale, ref Entry entry)
    {
        ReadOnlySpan<char> text = row[_layout.Limit];
        if (!text.IsEmpty && CostCell.TryParse(text, out CostCell limit) && limit.Number > 0)
        {
            _runs.Marks.See(limit.Mark, text, row.Line);
            (entry.Limit, entry.LimitMark) = (limit.IsSeconds ? limit.Number : scale.Apply(limit.Number), limit.Mark);
        }
    }

    private void Add(Rows row, ref Entry entry)
    {
        _ = int.TryParse(row[_seed], CultureInfo.InvariantCulture, out entry.Seed);
        _ = long.TryParse(row[_attempt], CultureInfo.InvariantCulture, out entry.Attempt);
        entry.Group = _builder.GroupOf(InstanceOf(row), Text(row, _layout.Solver));
        entry.Reason = _builder.ReasonOf(Text(row, _reason));
        _builder.SetCall(entry.Group, Text(row, _call));
        _others?.Add(row, _builder.Entries.Count);
        _runs.Add(entry);
        _scores?.Read(row);
        if (_features.Length > 0)
        {
            ReadFeatures(row);
        }
    }

    private void ReadFeatures(Rows row)
    {
        Array.Fill(_featureValues, float.NaN);
        foreach ((int column, int feature) in _features)
        {
            ReadOnlySpan<char> text = row[column];
            bool isNegative = text is ['-' or '−', ..];
            if (!text.IsEmpty && Numeral.TryParse(text[(isNegative ? 1 : 0)..], out double value, out _))
            {
                _featureValues[feature] = (float)Math.Min(value, float.MaxValue) * (isNegative ? -1 : 1);
            }
        }

        if (_featureValues.AsSpan().ContainsAnyExcept(float.NaN))
        {
            _builder.SetFeatures(_featureValues);
        }
    }

    private ReadOnlySpan<char> InstanceOf(Rows row) => _layout.Instances switch
    {
        [] => [],
        [var only] => Text(row, only),
        var several => Joined(row, several),
    };

    private string Joined(Rows row, int[] columns) =>
        string.Join(' ', columns.Select(column => Text(row, column).ToString()));

    private ReadOnlySpan<char> Text(Rows row, int column) =>
        _runs.IsOwn ? RunLogWriter.Unguard(row.Untrimmed(column)) : row[column];

    private bool LeaveOut(Rows row, string why)
    {
        (int count, long line) = _leftOut.GetValueOrDefault(why, (0, row.Line));
        _leftOut[why] = (count + 1, line);
        return false;
    }

    private InputException Fault(Rows row, string message) => new(_runs.File, row.Line, message);
}
