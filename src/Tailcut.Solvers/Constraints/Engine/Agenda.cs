using System.Numerics;
using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Constraints.Engine;

/// <summary>What happened to a domain, or what a propagator wants to hear of.</summary>
[Flags]
internal enum Change
{
    Min = 1,
    Max = 2,
    Fixed = 4,
    Inside = 8,
    Bounds = Min | Max,
    Any = Bounds | Fixed | Inside,
}

/// <summary>The propagators that have to run, the cheap ones first, and which of them each variable wakes.</summary>
internal sealed class Agenda
{
    /// <summary>Stands for the running propagator while a decision or a clause changes a domain.</summary>
    public const int Outside = -1;

    private const int RunsBetweenLooksAtStop = 128;
    private const int MaxCheapRuns = 512;

    private readonly List<DomainPropagator> _posted = [];
    private readonly Vec<(int Var, int Propagator, Change Changes)> _subscriptions = new();
    private readonly Vec<int> _retired = new();
    private DomainPropagator[] _propagators = [];

    // By variable, where its watches start. A watch holds a propagator and, in its low bits, the changes it wants.
    private Flat<int> _starts = new(0);
    private Flat<int> _watches = new(0);

    // By propagator: the changes that can wake it, which is none while it waits or is retired.
    private Flat<byte> _alert = new(0);

    // Two circular queues. Expensive propagators move on to the second, so that the cheap ones run first.
    private Flat<int> _woken = new(0);
    private Flat<int> _expensive = new(0);
    private int _wokenHead;
    private int _wokenTail;
    private int _dearHead;
    private int _dearTail;
    private int _ringMask;
    private int _firstDear;
    private long _charged;

    public ReadOnlySpan<DomainPropagator> Propagators => _propagators;

    /// <summary>The propagator that runs, or that has just failed.</summary>
    public int Running { get; private set; } = Outside;

    public long Runs { get; private set; }

    /// <summary>The runs, and what the long ones among them have charged.</summary>
    public long Work => Runs + _charged;

    public int RetiredCount => _retired.Count;

    public bool IsIdle => _wokenHead == _wokenTail && _dearHead == _dearTail;

    /// <summary>Ends a long propagation, with an exception between two runs.</summary>
    public CancellationToken Stop { get; set; }

    public void Post(DomainPropagator propagator) => _posted.Add(propagator);

    /// <summary>Books the time of a long run, in that of a short one.</summary>
    public void Charge(long work) => _charged += work;

    /// <summary>Called by each propagator in turn, from <see cref="DomainPropagator.Subscribe"/>.</summary>
    public void Watch(int x, Change changes) => _subscriptions.Add((x, Running, changes));

    public void Watch(ReadOnlySpan<int> variables, Change changes)
    {
        foreach (int x in variables)
        {
            Watch(x, changes);
        }
    }

    /// <summary>Ends the posting, and has every propagator wait for its first run.</summary>
    public void Seal(int variables)
    {
        _propagators = [.. _posted.OrderBy(propagator => propagator.IsDear)];
        _firstDear = _posted.Count(propagator => !propagator.IsDear);
        _ringMask = (int)BitOperations.RoundUpToPowerOf2((uint)_propagators.Length + 2) - 1;
        (_woken, _expensive, _alert) = (new(_ringMask + 1), new(_ringMask + 1), new(_propagators.Length));
        for (Running = 0; Running < _propagators.Length; Running++)
        {
            _propagators[Running].Subscribe(this);
            _woken[_wokenTail++] = Running;
        }

        Running = Outside;
        LayOutWatches(variables);
    }

    /// <summary>A variable's watches, to be read with <see cref="PropagatorOf"/> and <see cref="ChangesOf"/>.</summary>
    public ReadOnlySpan<int> WatchesOf(int x) => _watches.Slice(_starts[x], _starts[x + 1] - _starts[x]);

    public static int PropagatorOf(int watch) => watch >> 4;

    public static Change ChangesOf(int watch) => (Change)watch & Change.Any;

    // To avoid a mispredicted branch, every propagator is written to the queue, but kept only if it wakes.
    public void Wake(int x, Change change)
    {
        (Flat<byte> alert, Flat<int> woken, int tail, int mask) = (_alert, _woken, _wokenTail, _ringMask);
        foreach (int watch in WatchesOf(x))
        {
            int propagator = PropagatorOf(watch), awaited = alert[propagator];
            int wakes = -(watch & (int)change & awaited) >> 31;
            alert[propagator] = (byte)(awaited & ~wakes);
            woken[tail] = propagator;
            tail = (tail - wakes) & mask;
        }

        _wokenTail = tail;
    }

    /// <summary>Runs propagators until none has more to do. False if one fails.</summary>
    public bool Propagate()
    {
        while (!IsIdle)
        {
            if (!RunNext())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Runs one waiting propagator. False if it fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool RunNext()
    {
        if (++Runs % RunsBetweenLooksAtStop == 0)
        {
            Stop.ThrowIfCancellationRequested();
        }

        // Cheap propagators may creep round a cycle for long, which an expensive one would refute at once.
        bool isOverdue = Runs % MaxCheapRuns == 0 && _dearHead != _dearTail;
        int number = Running = isOverdue ? TakeDear() : Take();
        DomainPropagator propagator = _propagators[number];

        // A propagator that is not idempotent is woken by its own changes.
        _alert[number] = propagator.IsIdempotent ? (byte)0 : (byte)Change.Any;
        Progress progress = propagator.Propagate();
        if (propagator.IsIdempotent)
        {
            _alert[number] = (byte)Change.Any;
        }

        if (progress == Progress.Failed)
        {
            return false;
        }

        if (progress != Progress.Pruned && _alert[number] != 0)
        {
            SetAside(number, progress);
        }

        Running = Outside;
        return true;
    }

    /// <summary>Empties the queues, and revives the propagators that retired after this many had.</summary>
    public void Undo(int retired)
    {
        while (!IsIdle)
        {
            _alert[Take()] = (byte)Change.Any;
        }

        while (_retired.Count > retired)
        {
            _alert[_retired.Pop()] = (byte)Change.Any;
        }

        Running = Outside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetAside(int number, Progress progress)
    {
        _alert[number] = 0;
        if (progress == Progress.Entailed)
        {
            _retired.Add(number);
        }
        else
        {
            (_expensive[_dearTail], _dearTail) = (number, (_dearTail + 1) & _ringMask);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Take()
    {
        while (_wokenHead != _wokenTail)
        {
            int woken = _woken[_wokenHead];
            _wokenHead = (_wokenHead + 1) & _ringMask;
            if (woken < _firstDear)
            {
                return woken;
            }

            (_expensive[_dearTail], _dearTail) = (woken, (_dearTail + 1) & _ringMask);
        }

        return TakeDear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeDear()
    {
        int number = _expensive[_dearHead];
        _dearHead = (_dearHead + 1) & _ringMask;
        return number;
    }

    private void LayOutWatches(int variables)
    {
        (_starts, _watches) = (new(variables + 2), new(_subscriptions.Count));
        foreach ((int x, _, _) in _subscriptions)
        {
            _starts[x + 2]++;
        }

        for (int x = 0; x < variables; x++)
        {
            _starts[x + 2] += _starts[x + 1];
        }

        foreach ((int x, int propagator, Change changes) in _subscriptions)
        {
            _watches[_starts[x + 1]++] = (propagator << 4) | (int)changes;
        }
    }
}
