using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Tailcut.Solvers.Trees;

/// <summary>
/// The threads that share one run, which may be just one. A thread with no work takes a subtree from whichever has the
/// most left, by estimate. A run can be paused, and resumed with more threads or fewer.
/// </summary>
internal sealed class SplitRun<T>(TreeSearch<T> search, Walk<T> firstWalk)
{
    private const long MaxLeaves = long.MaxValue / 2;

    // Sizes are rough, so any worker with half as many nodes left as the largest may donate.
    private static readonly double DonorMargin = Math.Log(2);

    private readonly object _gate = new();
    private readonly TreeWorker<T> _first = new(firstWalk);
    private readonly ProbeSampler<T> _sampler = new(search);

    // The workers that hold a subtree; those of them that no thread is working; and those that hold none.
    private readonly List<TreeWorker<T>> _holding = [];
    private readonly Queue<TreeWorker<T>> _paused = [];
    private readonly Stack<TreeWorker<T>> _spare = [];
    private readonly Queue<Subtree> _offered = [];

    private Trial _trial;
    private long _cutoff;
    private (long Leaves, long Nodes, long Ticks) _spent;
    private long _finishedNodes;
    private bool _isSplit;

    // The subtrees that are not finished, wherever they are.
    private int _open;
    private int _idleThreads;
    private bool _isHalted;
    private Walk<T>? _finder;
    private ExceptionDispatchInfo? _fault;

    /// <summary>The tree that holds a final leaf, if one was found.</summary>
    public ITree<T>? Finder => _finder?.Tree;

    public bool IsExhausted => _open == 0 && _finder is null;

    public long Leaves => _spent.Leaves;

    /// <summary>Starts on a seed's whole tree, or on a part of it.</summary>
    public void Start(int seed, Subtree? part = null)
    {
        if (_isSplit)
        {
            TreeWorker<T>[] others = [.. _holding.Concat(_spare).Where(worker => worker != _first)];
            _spare.Clear();
            Array.ForEach(others, _spare.Push);
        }

        _holding.Clear();
        _paused.Clear();
        _offered.Clear();
        _first.Start(seed);
        if (part is not null)
        {
            _first.Assign(part);
        }

        _sampler.Start(seed);
        _holding.Add(_first);
        _paused.Enqueue(_first);
        (_spent, _finishedNodes, _isSplit, _open, _finder) = (default, 0, false, 1, null);
    }

    public void Run(in Trial trial, CancellationToken stop)
    {
        (_trial, _cutoff, _isHalted) = (trial, (long)Math.Min(Math.Ceiling(trial.Cutoff), MaxLeaves), false);
        firstWalk.ReportTo(_isSplit ? null : trial.Watcher);
        if (trial.Helpers == 0)
        {
            Work(stop);
        }
        else
        {
            WorkWithHelpers(stop);
        }

        _fault?.Throw();
        if (trial.Gauge is { } gauge)
        {
            _holding.ForEach(worker => worker.TakeSnapshot());
            _sampler.Probe(gauge, (_spent.Nodes, _spent.Ticks), firstWalk.Shape, stop);
            Post(gauge);
        }
    }

    private void WorkWithHelpers(CancellationToken stop)
    {
        Thread[] helpers = [.. Enumerable.Range(0, _trial.Helpers).Select(_ => new Thread(() => Work(stop)))];
        Array.ForEach(helpers, helper => helper.Start());
        Work(stop);
        Array.ForEach(helpers, helper => helper.Join());
    }

    private void Work(CancellationToken stop)
    {
        try
        {
            while (Take() is { } worker)
            {
                while (Record(worker, worker.Work(Allowance(), stop), stop))
                {
                    if (worker.IsSnapshotDue && _trial.Gauge is { } gauge)
                    {
                        Refresh(gauge, worker, stop);
                    }
                }
            }
        }
        catch (Exception exception)
        {
            lock (_gate)
            {
                _fault ??= ExceptionDispatchInfo.Capture(exception);
                HaltAll();
            }
        }
    }

    /// <summary>
    /// A thread's part of the leaves that are left. Several threads may overshoot the cutoff a little.
    /// </summary>
    private long Allowance() =>
        (Math.Max(0, _cutoff - Volatile.Read(ref _spent.Leaves)) + _trial.Helpers) / (_trial.Helpers + 1);

    /// <summary>Waits for a worker that has work. Null when the run halts.</summary>
    private TreeWorker<T>? Take()
    {
        Subtree? part;
        TreeWorker<T>? worker;
        lock (_gate)
        {
            while (!_isHalted && _open > 0 && _paused.Count + _offered.Count == 0)
            {
                _idleThreads++;
                Monitor.Wait(_gate);
                _idleThreads--;
            }

            if (_isHalted || !_offered.TryDequeue(out part))
            {
                return _isHalted || _open == 0 ? null : _paused.Dequeue();
            }

            _spare.TryPop(out worker);
        }

        // A copy of the tree can take long to build.
        worker ??= new TreeWorker<T>(search.CreateWalk());
        worker.Assign(part);
        lock (_gate)
        {
            _holding.Add(worker);
        }

        return worker;
    }

    /// <summary>Records a batch, and says whether the worker goes on.</summary>
    private bool Record(TreeWorker<T> worker, in Batch batch, CancellationToken stop)
    {
        lock (_gate)
        {
            // The root can take far longer than any other node, so it is left out of their time.
            long ticks = _spent.Nodes == 0 ? 0 : batch.Ticks;
            _spent = (_spent.Leaves + batch.Leaves, _spent.Nodes + batch.Nodes, _spent.Ticks + ticks);
            bool isDone = batch.Halt is Halt.Exhausted or Halt.Final;
            if (isDone)
            {
                Release(worker, batch.Halt);
            }

            if (batch.Halt is Halt.Final or Halt.Cut
                || _open == 0 || _spent.Leaves >= _cutoff || stop.IsCancellationRequested)
            {
                HaltAll();
            }

            if (!isDone && _isHalted)
            {
                _paused.Enqueue(worker);
            }
            else if (!isDone && _idleThreads > _offered.Count)
            {
                Donate(worker);
            }

            return !isDone && !_isHalted;
        }
    }

    private void Release(TreeWorker<T> worker, Halt halt)
    {
        _finder ??= halt == Halt.Final ? worker.Walk : null;
        _finishedNodes += worker.Walk.Nodes;
        _open--;
        _holding.Remove(worker);
        if (_isSplit)
        {
            _spare.Push(worker);
        }
    }

    /// <summary>Gives an idle thread the worker's largest waiting subtree, unless another has much more.</summary>
    private void Donate(TreeWorker<T> worker)
    {
        worker.EstimateNodesLeft();
        if (worker.Walk.FirstWaiting >= 0
            && worker.LogNodesLeft + DonorMargin >= _holding.Max(other => other.LogNodesLeft))
        {
            _offered.Enqueue(worker.Walk.GiveAway());
            (_open, _isSplit) = (_open + 1, true);
            worker.EstimateNodesLeft();
            worker.TakeSnapshot();
            Monitor.Pulse(_gate);
        }
    }

    private void Refresh(TreeGauge gauge, TreeWorker<T> worker, CancellationToken stop)
    {
        if (!gauge.IsSurvey)
        {
            _sampler.Probe(gauge, (0, Volatile.Read(ref _spent.Ticks)), worker.Walk.Shape, stop);
        }

        lock (_gate)
        {
            worker.TakeSnapshot();
            Post(gauge);
        }
    }

    /// <summary>While a part has seen no leaf, nothing is known of its size, and the last reading stands.</summary>
    private void Post(TreeGauge gauge)
    {
        bool isOver = _finder is not null || _open == 0;
        TreeEstimator[] parts = isOver ? [] : [.. _holding.Select(worker => worker.Snapshot).OfType<TreeEstimator>()];
        if (isOver || parts.Length == _open)
        {
            gauge.Post(new TreeReading(isOver ? _spent.Nodes : _finishedNodes, parts)
            {
                Guided = _sampler.Guided,
                Knuth = _sampler.Knuth,
                SecondsPerNode = (double)_spent.Ticks / Stopwatch.Frequency / _spent.Nodes / (_trial.Helpers + 1),
                MayEndEarly = search.MayEndEarly,
            });
        }
    }

    private void HaltAll()
    {
        _isHalted = true;
        if (_idleThreads > 0)
        {
            Monitor.PulseAll(_gate);
        }
    }
}
