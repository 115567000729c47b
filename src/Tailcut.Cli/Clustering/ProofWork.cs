using System.Diagnostics;
using Tailcut.Processes.Sharing;
using Tailcut.Solvers.Trees;

namespace Tailcut.Cli;

/// <summary>
/// One worker's share of a proof. It searches the subtrees that it can claim, and then any that are unfinished, since
/// their workers may be gone. Whoever sees them all finished has the proof.
/// </summary>
internal sealed class ProofWork<T>(TreeSearch<T> trees, Worker worker)
{
    // Dividing sizes up two nodes for each part, by a few dozen leaves each.
    private const int LeavesToMakeAPart = 64;
    private const int LeavesInASlice = 256;

    private static readonly TimeSpan LookPeriod = TimeSpan.FromSeconds(2);

    // Fewer than a sample has, since making them is work that cannot be shared.
    private readonly int _count =
        (int)Math.Min(Pieces.CountFor(worker.Manifest.Workers), Math.Max(64, 16 * worker.Manifest.Workers));
    private TreeRunner<T>? _runner;
    private Pieces? _pieces;
    private IEnumerator<int>? _claims;
    private Part? _part;
    private long _lastLook;

    /// <summary>What a run should cost before it turns to the proof. Little, once the tree is divided.</summary>
    public double Threshold => _pieces is not null || Pieces.AreIn(worker.Folder) ? 1 : LeavesToMakeAPart * _count;

    /// <summary>Works for about this many leaves. The cost is that of this call alone.</summary>
    /// <param name="seed">Names the tree, if no other worker has divided one first.</param>
    /// <param name="leaves">May be infinite.</param>
    /// <param name="stop">Ends it as cut off.</param>
    public Ending<T> Advance(int seed, double leaves, CancellationToken stop)
    {
        TreeRunner<T> runner = _runner ??= new TreeRunner<T>(trees);
        Ending<T> last = _pieces is null ? Divide(runner, seed, stop) : new Ending<T>(Outcome.CutOff, 0);
        double spent = last.Cost;
        while (last.Outcome != Outcome.Solved && spent < leaves && !stop.IsCancellationRequested)
        {
            if ((_part = IsWanted(_part) ? _part : Choose()) is not { } part)
            {
                return new Ending<T>(Outcome.Solved, spent, runner.Exhausted());
            }

            double slice = Math.Ceiling(Math.Min(LeavesInASlice, leaves - spent));
            var trial = new Trial(seed, (part.Cost ?? 0) + slice) { IsResumed = part.Cost is not null };
            last = runner.Search(part.Subtree, trial, stop);
            spent += last.Cost - (part.Cost ?? 0);
            _part = last.Outcome == Outcome.CutOff ? part with { Cost = last.Cost } : null;
            if (last.Outcome == Outcome.Failed)
            {
                _pieces!.Finish(part.Piece);
            }
        }

        return last.Outcome == Outcome.Solved ? new(Outcome.Solved, spent, last.Answer) : new(Outcome.CutOff, spent);
    }

    private Ending<T> Divide(TreeRunner<T> runner, int seed, CancellationToken stop)
    {
        List<Subtree> parts = [];
        Ending<T> ending = Pieces.AreIn(worker.Folder)
            ? new Ending<T>(Outcome.CutOff, 0)
            : runner.Divide(seed, _count, parts, stop);
        if (ending.Outcome == Outcome.CutOff && !stop.IsCancellationRequested)
        {
            if (parts.Count > 0)
            {
                Pieces.Offer(worker.Folder, parts.Select(part => part.ToString()));
            }

            _pieces = new Pieces(worker.Folder, worker.Life.Worker, worker.Manifest.Workers);
            _claims = _pieces.Claim(hasLivedBefore: worker.Life.Number > 0).GetEnumerator();
        }

        return ending;
    }

    /// <summary>Null when all are finished.</summary>
    private Part? Choose()
    {
        _lastLook = Stopwatch.GetTimestamp();
        int? piece = _claims!.MoveNext() ? _claims.Current
            : _pieces!.Unfinished() is { Length: > 0 } open ? open[Random.Shared.Next(open.Length)]
            : null;
        return piece is { } chosen ? new Part(chosen, Subtree.Parse(_pieces![chosen]), Cost: null) : null;
    }

    private bool IsWanted(Part? part)
    {
        if (part is null || Stopwatch.GetElapsedTime(_lastLook) < LookPeriod)
        {
            return part is not null;
        }

        _lastLook = Stopwatch.GetTimestamp();
        return !_pieces!.IsFinished(part.Piece);
    }

    /// <summary>A piece in hand. Its cost is null until it is begun.</summary>
    private sealed record Part(int Piece, Subtree Subtree, double? Cost);
}
