using System.Buffers;
using System.Diagnostics;

namespace Tailcut.Processes.Smt;

/// <summary>One solver at work on a check: the session's own, or a copy that has to load the query first.</summary>
internal sealed class QueryAttempt
{
    private const double LeastCost = 0.001;

    private readonly ArrayBufferWriter<byte> _reply = new();
    private readonly Stopwatch _pause = new();
    private readonly Query _query;
    private readonly double _costBefore;
    private bool _isLoading;
    private bool _hasOtherErrors;
    private double? _finalCost;

    /// <param name="query">The check.</param>
    /// <param name="solver">The session's solver, or one that has been sent a copy of the session's commands.</param>
    /// <param name="change">Which of the two it is.</param>
    public QueryAttempt(Query query, SolverProcess solver, Change change)
    {
        (_query, Solver, Change, _isLoading) = (query, solver, change, change != Change.Untouched);
        _costBefore = _isLoading ? query.LoadSeconds : solver.Cost;
        if (!_isLoading)
        {
            solver.Send(query.Check);
        }

        solver.Mark();
    }

    public SolverProcess Solver { get; }

    public Change Change { get; }

    /// <summary>The time of the check alone. What loading takes is the search's overhead.</summary>
    public double Cost => _finalCost ?? Math.Max(LeastCost, Solver.Cost - _costBefore);

    /// <summary>For how long it has been paused in all, while the solver's own clock ran on.</summary>
    public double PausedSeconds => _pause.Elapsed.TotalSeconds;

    public bool IsPaused => _pause.IsRunning;

    public bool IsOver => _finalCost is not null;

    public ReadOnlySpan<byte> Reply => _reply.WrittenSpan;

    public Verdict Verdict => ReplyReader.VerdictIn(Reply);

    public bool IsSolved => Verdict is Verdict.Sat or Verdict.Unsat
        && (Change == Change.Untouched || (IsOver && !_hasOtherErrors && Solver.Exit is null));

    /// <summary>Why it is no answer, once it is over.</summary>
    public string Failure => Solver.Exit is { } exit
        ? new EndReason(exit.Cause == ExitCause.Signalled ? EndKind.Signal : EndKind.Exit, exit.Code).ToString()
        : _hasOtherErrors || Verdict == Verdict.None ? "error" : "unknown";

    /// <summary>Lets it work until it is over, has this cost, or is stopped.</summary>
    public void Run(double cutoff, CancellationToken stop)
    {
        Solver.Resume();
        _pause.Stop();
        while (!IsOver && Solver.Await(_costBefore + cutoff, stop))
        {
            ReadOnlySpan<byte> output = Solver.TakeOutput();
            List<string> errors = ReplyReader.ErrorsIn(output);
            _hasOtherErrors = _isLoading ? !_query.Stack.HasSameErrors(errors) : errors.Count > 0;
            if (_isLoading && !_hasOtherErrors && Solver.Exit is null)
            {
                _isLoading = false;
                Solver.Send(_query.Check);
                Solver.Mark();
            }
            else
            {
                _reply.Write(_isLoading ? [] : output);
                _finalCost = Cost;
            }
        }
    }

    public void Pause()
    {
        if (Solver.TryPause())
        {
            _pause.Start();
        }
    }

    /// <summary>How it stands after a run to this cutoff.</summary>
    public Ending<QueryAttempt> Ending(double cutoff, bool isStopped) =>
        !IsOver ? new(Outcome.CutOff, isStopped ? Cost : Math.Max(Cost, cutoff))
        : IsSolved ? new(Outcome.Solved, Cost, this)
        : new(Outcome.Failed, Cost) { Reason = Failure };
}
