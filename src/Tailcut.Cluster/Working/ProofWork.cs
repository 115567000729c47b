using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>
/// One worker's share of a proof. It searches the subtrees that it can claim, and then any that are unfinished, since
/// their workers may be gone. Whoever sees them all finished has the proof.
/// </summary>
internal sealed class ProofWork<T>(IProofParts<T> tree, Worker worker)
{
    // Dividing sizes up two nodes for each part, by a few dozen leaves each.
    private const int LeavesToMakeAPart = 64;
    private const int LeavesInASlice = 256;

    private static readonly TimeSpan LookPeriod = TimeSpan.FromSeconds(2);

    // Fewer than a sample has, since making them is work that cannot be shared.
    private readonly int _count =
        (int)Math.Min(WorkItems.CountFor(worker.Manifest.Workers), Math.Max(64, 16 * worker.Manifest.Workers));
    private WorkItems? _items;
    private IEnumerator<int>? _claims;
    private Part? _part;
    private long _lastLook;

    /// <summary>What a run should cost before it turns to the proof. Little, once the tree is divided.</summary>
    public double Threshold => _items is not null || WorkItems.AreIn(worker.Folder) ? 1 : LeavesToMakeAPart * _count;

    /// <summary>Works for about this many leaves. The cost is that of this call alone.</summary>
    /// <param name="seed">Names the tree, if no other worker has divided one first.</param>
    /// <param name="leaves">May be infinite.</param>
    /// <param name="stop">Ends it as cut off.</param>
    public Ending<T> Advance(int seed, double leaves, CancellationToken stop)
    {
        Ending<T> last = _items is null ? Divide(seed, stop) : new Ending<T>(Outcome.CutOff, 0);
        double spent = last.Cost;
        while (last.Outcome != Outcome.Solved && spent < leaves && !stop.IsCancellationRequested)
        {
            if ((_part = IsWanted(_part) ? _part : Choose()) is not { } part)
            {
                return new Ending<T>(Outcome.Solved, spent, tree.Exhausted());
            }

            double slice = Math.Ceiling(Math.Min(LeavesInASlice, leaves - spent));
            var trial = new Trial(seed, (part.Cost ?? 0) + slice) { IsResumed = part.Cost is not null };
            last = tree.Search(part.Subtree, trial, stop);
            spent += last.Cost - (part.Cost ?? 0);
            _part = last.Outcome == Outcome.CutOff ? part with { Cost = last.Cost } : null;
            if (last.Outcome == Outcome.Failed)
            {
                _items!.Finish(part.Item);
            }
        }

        return last.Outcome == Outcome.Solved ? new(Outcome.Solved, spent, last.Answer) : new(Outcome.CutOff, spent);
    }

    private Ending<T> Divide(int seed, CancellationToken stop)
    {
        List<string> parts = [];
        Ending<T> ending = WorkItems.AreIn(worker.Folder)
            ? new Ending<T>(Outcome.CutOff, 0)
            : tree.Divide(seed, _count, parts, stop);
        if (ending.Outcome == Outcome.CutOff && !stop.IsCancellationRequested)
        {
            if (parts.Count > 0)
            {
                WorkItems.Offer(worker.Folder, parts);
            }

            _items = new WorkItems(worker.Folder, worker.Incarnation.Worker, worker.Manifest.Workers);
            _claims = _items.Claim(isRestarted: worker.Incarnation.Number > 0).GetEnumerator();
        }

        return ending;
    }

    /// <summary>Null when all are finished.</summary>
    private Part? Choose()
    {
        _lastLook = Stopwatch.GetTimestamp();
        int? item = _claims!.MoveNext() ? _claims.Current
            : _items!.Unfinished() is { Length: > 0 } open ? open[Random.Shared.Next(open.Length)]
            : null;
        return item is { } chosen ? new Part(chosen, _items![chosen], Cost: null) : null;
    }

    private bool IsWanted(Part? part)
    {
        if (part is null || Stopwatch.GetElapsedTime(_lastLook) < LookPeriod)
        {
            return part is not null;
        }

        _lastLook = Stopwatch.GetTimestamp();
        return !_items!.IsFinished(part.Item);
    }

    /// <summary>An item in hand. Its cost is null until it is begun.</summary>
    private sealed record Part(int Item, string Subtree, double? Cost);
}
