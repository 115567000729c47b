namespace Tailcut.Solvers.Trees;

/// <summary>
/// Makes the runs of a <see cref="TreeSearch{T}"/>, and searches parts of a proof for other processes.
/// </summary>
internal sealed class TreeRunner<T> : IRunner<T>
{
    // This sample is enough to rank the parts of a proof, and costs little compared with searching a part.
    private const int LeavesToSizeAPart = 32;

    private readonly Walk<T> _walk;
    private readonly SplitRun<T> _run;

    public TreeRunner(TreeSearch<T> search)
    {
        _walk = search.CreateWalk();
        _run = new SplitRun<T>(search, _walk);
    }

    public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            _run.Start(trial.Seed);
        }

        Ending<T> ending = Run(trial, stop);
        return new(_run.IsExhausted ? new Ending<T>(Outcome.Solved, ending.Cost, Exhausted()) : ending);
    }

    /// <summary>
    /// Divides a seed's tree into this many parts, by halving the one that looks largest, and lists them largest first.
    /// Solved if that already ends the search. If it is stopped, there are fewer parts, which still cover the tree.
    /// </summary>
    public Ending<T> Divide(int seed, int count, List<Subtree> parts, CancellationToken stop)
    {
        var open = new PriorityQueue<(Subtree Part, long Branch), double>();
        Subtree[] unsized = [new Subtree(seed, [])];
        long cost = 0;
        while (true)
        {
            foreach (Subtree part in unsized)
            {
                Halt halt = Sample(part, stop);
                cost += _walk.Leaves;
                if (halt == Halt.Final)
                {
                    return new Ending<T>(Outcome.Solved, cost, _walk.Tree.Answer(isExhausted: false));
                }

                if (halt != Halt.Exhausted)
                {
                    double size = _walk.Shape.Estimate()?.Size.Log ?? 0;
                    open.Enqueue((part, _walk.Nodes > 0 ? _walk.TopBranch : 0), -size);
                }
            }

            if (open.Count == 0 || open.Count >= count || stop.IsCancellationRequested)
            {
                break;
            }

            (Subtree largest, long branch) = open.Dequeue();
            unsized = [largest.Below(branch), largest.Below(branch ^ 1)];
        }

        parts.AddRange(open.UnorderedItems.OrderBy(item => item.Priority).Select(item => item.Element.Part));
        return open.Count == 0 ? new Ending<T>(Outcome.Solved, cost, Exhausted()) : new Ending<T>(Outcome.CutOff, cost);
    }

    /// <summary>
    /// Runs a trial in one part of a tree, whose seed counts in place of the trial's. It is solved at a final leaf,
    /// and has failed if the part holds none.
    /// </summary>
    public Ending<T> Search(Subtree part, in Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            _run.Start(part.Seed, part);
        }

        return Run(trial, stop);
    }

    /// <summary>The answer once every part has failed.</summary>
    public T Exhausted() => _walk.Tree.Answer(isExhausted: true);

    public void Dispose()
    {
    }

    private Ending<T> Run(in Trial trial, CancellationToken stop)
    {
        _run.Run(trial, stop);
        return _run.Finder is { } tree
            ? new Ending<T>(Outcome.Solved, _run.Leaves, tree.Answer(isExhausted: false))
            : new Ending<T>(_run.IsExhausted ? Outcome.Failed : Outcome.CutOff, _run.Leaves);
    }

    private Halt Sample(Subtree part, CancellationToken stop) => _walk.Start(part, stop) is var halt and not Halt.Paused
        ? halt
        : _walk.Advance(LeavesToSizeAPart, long.MaxValue, stop);
}
