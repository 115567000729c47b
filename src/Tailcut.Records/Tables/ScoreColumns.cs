namespace Tailcut.Records;

/// <summary>Reads the scores of a table's rows, with their direction and their traces.</summary>
internal sealed class ScoreColumns
{
    private readonly FileRuns _runs;
    private readonly Layout _layout;
    private readonly int _goal, _trace;

    // Scores may have fractions where the costs are counts, so their marks are judged apart.
    private readonly DecimalMarks _marks;
    private readonly List<(int Index, Mark Mark)> _open = [];

    private ScoreColumns(FileRuns runs, Layout layout)
    {
        (_runs, _layout) = (runs, layout);
        (_goal, _trace) = (layout.Named("goal"), layout.Named("trace"));
        _marks = new DecimalMarks(runs.File, runs.Options.DecimalMark) { Separator = runs.Marks.Separator };
    }

    /// <summary>Null if the table has no scores.</summary>
    public static ScoreColumns? Find(FileRuns runs, Layout layout) => layout.Score < 0 ? null : new(runs, layout);

    /// <summary>Gives the row's score, if it has one, to the entry that was added last.</summary>
    public void Read(Rows row)
    {
        ReadOnlySpan<char> text = row[_layout.Score];
        if (text.IsEmpty || ScoreIn(row, text, out Mark mark) is not { } score)
        {
            return;
        }

        List<(int Entry, RunScore Scored)> scores = _runs.Builder.Scores;
        _marks.See(mark, text, row.Line);
        if (mark is Mark.OpenPoint or Mark.OpenComma)
        {
            _open.Add((scores.Count, mark));
        }

        scores.Add((_runs.Builder.Entries.Count - 1, new RunScore(score, IsMaximized(row)) { Trace = TraceOf(row) }));
    }

    /// <summary>Applies the decimal mark, which only the whole column can tell.</summary>
    public void Finish()
    {
        List<(int Entry, RunScore Scored)> scores = _runs.Builder.Scores;
        Mark thousands = _marks.Thousands();
        foreach ((int index, _) in _open.Where(open => open.Mark == thousands))
        {
            (int entry, RunScore scored) = scores[index];
            scores[index] = (entry, scored with { Score = DecimalMarks.AsThousands(scored.Score.Value) });
        }
    }

    private Score? ScoreIn(Rows row, ReadOnlySpan<char> text, out Mark mark)
    {
        bool isNegative = text is ['-' or '−', ..];
        ReadOnlySpan<char> digits = isNegative || text is ['+', ..] ? text[1..] : text;
        if (Numeral.TryParse(digits, out double value, out mark))
        {
            // Only the digits themselves hold a large whole number exactly.
            return value >= 1L << 53 && mark == Mark.None
                && Score.Parse($"{(isNegative ? "-" : "")}{digits}") is { } exact
                ? exact
                : new Score(isNegative ? 0 - value : value);
        }

        return StatusWords.IsBlank(text) || StatusWords.IsAnyOf(digits, ["inf", "infinity"])
            || StatusWords.Of(text) > Status.Solved
            ? null
            : throw Fault(row, $"'{Excerpt.Of(text)}' in column {_layout.Describe(_layout.Score)} is not a score. "
                + "Write a bare number there, or nothing if the run has no score.");
    }

    private bool IsMaximized(Rows row) => _runs.Options.IsMaximized ?? ScoreCells.IsMaximized(row[_goal])
        ?? throw Fault(row, "nothing says whether a lower or a higher score is better. Add --goal min or --goal max.");

    /// <summary>In another tool's table, a column of that name may hold anything.</summary>
    private ScorePoint[] TraceOf(Rows row) => row[_trace].IsEmpty ? []
        : ScoreCells.ParseTrace(row[_trace]) ?? (!_runs.IsOwn ? [] : throw Fault(
            row, $"'{Excerpt.Of(row[_trace])}' is not a trace. Write COST=SCORE by rising cost, as in 0.5=120 2=97."));

    private InputException Fault(Rows row, string message) => new(_runs.File, row.Line, message);
}
