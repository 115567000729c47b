namespace Tailcut.Processes;

/// <summary>
/// Follows one attempt's score while it runs. Only whole lines count, since a cut may break off a number.
/// </summary>
internal sealed class ScoreWatch(ScoreRule rule)
{
    // Of scores that follow each other more closely than this in cost, the trace keeps only the last.
    private const double TraceSpacing = 1.01;

    private readonly Lock _gate = new();
    private readonly (LineSplitter Lines, ScoreTally Tally)[] _streams = [(new(), new(rule)), (new(), new(rule))];
    private readonly List<ScorePoint> _trace = [];
    private Score? _score;
    private Score? _record;
    private long _reportsSinceRecord;
    private double _recordAt = double.PositiveInfinity;

    /// <summary>The score so far, with its trace.</summary>
    public RunScore? Scored
    {
        get
        {
            lock (_gate)
            {
                return _score is { } score ? new(score, rule.Objective.IsMaximized) { Trace = [.. _trace] } : null;
            }
        }
    }

    /// <summary>Whether the attempt can be stopped, since what it has is good enough.</summary>
    public bool IsAtTarget { get; private set; }

    /// <summary>
    /// In seconds from its start, when it counts as stuck unless it improves. Never, before its first score.
    /// </summary>
    public double StuckAt => _reportsSinceRecord >= rule.StuckReports ? 0 : _recordAt + rule.StuckSeconds;

    /// <param name="isError">Which stream the block is from.</param>
    /// <param name="block">What the program wrote.</param>
    /// <param name="seconds">When.</param>
    /// <param name="cost">Gives its cost so far.</param>
    public void Hear(bool isError, ReadOnlySpan<byte> block, double seconds, Func<double>? cost)
    {
        (LineSplitter lines, ScoreTally tally) = _streams[isError ? 1 : 0];
        while (lines.Next(ref block) is { } line)
        {
            foreach (LineMatch match in rule.Pattern.MatchLines(line))
            {
                // Standard error counts only while standard output has no score.
                if (tally.Add(match) && (!isError || _streams[0].Tally.Reports == 0))
                {
                    Note(tally, seconds, cost);
                }
            }
        }
    }

    private void Note(ScoreTally tally, double seconds, Func<double>? costSoFar)
    {
        bool isRecord = tally.Latest is { } latest
            && (_record is not { } held || latest.Beats(held, rule.Objective.IsMaximized));
        (_record, _recordAt, _reportsSinceRecord) =
            isRecord ? (tally.Latest, seconds, 0) : (_record, _recordAt, _reportsSinceRecord + 1);
        if (tally.Score is not { } score || score == _score)
        {
            return;
        }

        double cost = costSoFar?.Invoke() ?? seconds;
        lock (_gate)
        {
            if (_trace is [.., var before, _] && cost < TraceSpacing * before.Cost)
            {
                _trace.RemoveAt(_trace.Count - 1);
            }

            _trace.Add(new ScorePoint(cost, score.Value));
            (_score, IsAtTarget) = (score, rule.IsAnytime && rule.Objective.IsMetBy(score));
        }
    }
}
