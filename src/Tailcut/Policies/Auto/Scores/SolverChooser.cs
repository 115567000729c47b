using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// Chooses among solvers by their scores. Each first has the same number of turns. Then the one whose mean score may
/// be the best runs next, by an upper confidence bound.
/// </summary>
internal sealed class SolverChooser(PolicyContext context)
{
    private readonly Record[] _records =
        [.. Enumerable.Range(0, Math.Max(1, context.Search.Solvers.Count)).Select(solver => new Record(solver))];

    public bool HaveAllStarted => Array.TrueForAll(_records, record => record.Starts > 0);

    /// <summary>The solver with the best mean score.</summary>
    public int Best => _records.MinBy(record => record.Scores > 0 ? record.Mean : double.PositiveInfinity)!.Solver;

    /// <summary>The standard deviation of one solver's scores, pooled over all of them.</summary>
    private double Deviation => Math.Sqrt(
        _records.Sum(record => record.Squares) / Math.Max(1, _records.Sum(record => Math.Max(0, record.Scores - 1))));

    /// <summary>Picks the solver of the next run.</summary>
    public int Next()
    {
        (long starts, double spent) = (_records.Sum(record => record.Starts), _records.Sum(record => record.Spent));
        double deviation = Deviation;
        Record[] scored = Array.FindAll(_records, record => record.Scores > 0);

        // A solver with no score goes on being tried, but takes neither many of the runs nor much of the time.
        bool IsOwed(Record record) => record.Starts < (record.WasCut && record.Scores == 0 ? 1 : FairRounds)
            || (record.Scores == 0 && (scored.Length == 0 || (record.Starts * record.Starts * _records.Length < starts
                && 2 * record.Spent * _records.Length < spent)));
        Record chosen = _records.Where(IsOwed).MinBy(record => (record.Starts, record.Solver < context.FirstSolver))
            ?? scored.MinBy(record => (record.Mean - Optimism * deviation / Math.Sqrt(record.Starts), record.Starts))!;
        chosen.Starts++;
        return chosen.Solver;
    }

    public void Observe(int solver, in Run run)
    {
        Record record = _records[solver];
        record.Spent += run.Cost;
        record.WasCut = run.Outcome == Outcome.CutOff;
        if (run.Scored is { Loss: var loss } && double.IsFinite(loss))
        {
            // Welford's method.
            double change = loss - record.Mean;
            record.Mean += change / ++record.Scores;
            record.Squares += change * (loss - record.Mean);
        }
    }

    private sealed class Record(int solver)
    {
        public int Solver => solver;

        public long Starts { get; set; }

        public long Scores { get; set; }

        public double Spent { get; set; }

        public double Mean { get; set; }

        public double Squares { get; set; }

        public bool WasCut { get; set; }
    }
}
