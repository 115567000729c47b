namespace Tailcut.Solvers.Sat.Lookahead;

/// <summary>
/// The depth-first search. Its whole state is the path, so it can stop before any node and go on later.
/// </summary>
internal sealed class TreeSearch(Prober prober, Ranking ranking, int variableCount, Func<bool[], SatAnswer> answerFrom)
    : IRunner<SatAnswer>
{
    private readonly (int Branch, bool IsSecond)[] _path = new (int, bool)[variableCount];
    private readonly SeededRandom _random = new(0);
    private int _depth;
    private long _backtracks;

    public ValueTask<Ending<SatAnswer>> RunAsync(Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            _random.Reseed(trial.Seed);
            (_depth, _backtracks) = (0, 0);
            prober.ReturnToRoot();
        }

        return new(Search(trial, stop) is { } answer
            ? new Ending<SatAnswer>(Outcome.Solved, _backtracks + 1, answer)
            : new Ending<SatAnswer>(Outcome.CutOff, _backtracks));
    }

    public void Dispose()
    {
    }

    private SatAnswer? Search(Trial trial, CancellationToken stop)
    {
        while (_backtracks < trial.Cutoff && !stop.IsCancellationRequested)
        {
            Verdict verdict = prober.Examine(ranking);
            if (verdict == Verdict.Satisfied)
            {
                return answerFrom(prober.Model());
            }

            if (verdict == Verdict.Open)
            {
                Descend(ranking.Choose(_random), isSecond: false);
            }
            else if (!Backtrack())
            {
                return SatAnswer.Unsatisfiable;
            }
            else if (trial.Watcher?.ShouldCut(_backtracks, []) == true)
            {
                break;
            }
        }

        return null;
    }

    private void Descend(int branch, bool isSecond)
    {
        _path[_depth] = (branch, isSecond);
        prober.Enter(_depth++, branch);
    }

    // False when no branch is left to try.
    private bool Backtrack()
    {
        while (_depth > 0)
        {
            (int branch, bool isSecond) = _path[--_depth];
            if (!isSecond)
            {
                _backtracks++;
                Descend(branch ^ 1, isSecond: true);
                return true;
            }
        }

        return false;
    }
}
