using System.Globalization;
using Tailcut.Watching;

namespace Tailcut;

/// <summary>Why a call stopped. The first cause stands.</summary>
internal enum StopCause
{
    None,
    Answer,
    Timeout,
    Hopeless,
    Interrupt,
    Error,
}

/// <summary>The accounts of one call: its steps, seeds, costs and best answer. Used by one thread at a time.</summary>
internal sealed class Ledger<T>
{
    // A shorter run is over before anybody could read its estimate.
    private const double ShortestRunShown = 1000;

    private readonly Dictionary<int, Lane<T>> _slots = [];
    private readonly ISearch<T> _search;
    private readonly RestartOptions _options;
    private readonly CallIdentity _call;
    private readonly Scheduler _scheduler;
    private readonly IReadOnlyList<string> _solvers;
    private readonly IHistory? _history;
    private readonly SummaryLayout? _summaries;
    private readonly bool _isCounted;
    private readonly long _masterSeed;
    private readonly double _maxCost;
    private volatile StopCause _cause;
    private long _attempts;
    private double _cost;
    private Run? _winner;
    private T? _answer;

    public Ledger(ISearch<T> search, RestartOptions options)
    {
        CostUnit unit = search.Unit;
        string id = Random.Shared.NextInt64().ToString("x16", CultureInfo.InvariantCulture);
        _search = search;
        _options = options;
        _call = new CallIdentity(options.Family, options.Instance ?? id, id, unit);
        _solvers = search.Solvers;
        _history = search.RunsAreIndependent ? options.History : null;
        _isCounted = unit.IsWhole;
        _masterSeed = options.Seed ?? Seeds.NewMaster();
        _maxCost = options.MaxCost?.In(unit) ?? double.PositiveInfinity;
        int horizon = options.HorizonFor(search);
        _summaries = horizon > 0 ? new SummaryLayout(search.Features, horizon) : null;
        _scheduler = options.Policy.Start(new PolicyContext(search, _call)
        {
            Jobs = options.Jobs,
            MasterSeed = _masterSeed,
            History = options.History,
            Expected = options.Expected?.In(unit),
            Horizon = horizon,
            Explain = options.Explain,
            MaySplit = search.CanSplit && options.Policy.Splits && !options.KeepGoing,
            SpareAttempts = options.SpareAttempts,
        });
    }

    public StopCause Cause => _cause;

    private bool IsAnswered => _winner is not null && !_options.KeepGoing && !_scheduler.IsExploring;

    /// <summary>The one method that any thread may call at any time.</summary>
    public void Stop(StopCause cause) => Interlocked.CompareExchange(ref _cause, cause, StopCause.None);

    /// <summary>Sets up the job's next step in one of its own lanes or in a slot. Null when there is none.</summary>
    /// <param name="job">Its number.</param>
    /// <param name="ownLanes">Its lanes, by solver.</param>
    /// <param name="isResting">Whether it should ask again once another job has ended a step.</param>
    public Lane<T>? Begin(int job, Lane<T>?[] ownLanes, out bool isResting)
    {
        isResting = false;
        if (IsAnswered)
        {
            Stop(StopCause.Answer);
        }

        if (_cost >= _maxCost)
        {
            Stop(StopCause.Timeout);
        }

        if (Cause != StopCause.None || _attempts >= _options.MaxAttempts)
        {
            return null;
        }

        Step step = _scheduler.Next(job);
        if (step.IsRest)
        {
            isResting = true;
            return null;
        }

        if (!(step.Cutoff > 0) || (uint)step.Solver >= (uint)ownLanes.Length)
        {
            throw Impossible(step);
        }

        Lane<T> lane = step.Slot == 0 ? ownLanes[step.Solver] ??= NewLane(step.Solver, isSlot: false) : SlotFor(step);
        lane.Trial = lane.IsSlot && lane.Suspended.HasValue ? Resume(step, lane) : StartAfresh(step, lane);
        if (step.Helpers > 0 || step.Gauge is not null || _options.Gauge is not null || lane.Trial.IsResumed)
        {
            lane.Trial = lane.Trial with { Helpers = step.Helpers, Gauge = GaugeFor(step, lane) };
        }

        lane.IsRunning = true;
        _options.Progress?.Report(new RestartProgress(_attempts, _cost, lane.Trial.Cutoff, _call.Unit));
        return lane;
    }

    public void End(int job, Lane<T> lane, in Ending<T> ending)
    {
        ref readonly Trial trial = ref lane.Trial;
        var run = new Run(ending.Cost, ending.Outcome)
        {
            Limit = trial.Cutoff,
            Seed = trial.Seed,
            Attempt = trial.Attempt,
            Solver = lane.SolverName,
            Reason = ending.Reason ?? ReasonFor(ending, trial),
            Features = ending.Features ?? lane.Observer?.Seen(),
        };
        _cost += lane.IsSlot ? lane.Suspend(run) : run.Cost;
        lane.IsRunning = false;
        if (run.Outcome == Outcome.Solved)
        {
            Offer(ending.Answer!, run);
        }

        if (ending.IsHopeless)
        {
            Stop(StopCause.Hopeless);
        }

        _scheduler.Observe(job, run);
        if (!lane.IsSlot || run.Outcome != Outcome.CutOff)
        {
            Record(lane, run);
        }
    }

    /// <summary>Ends the suspended runs and the policy's call, once all jobs have stopped.</summary>
    public void Close()
    {
        foreach (Lane<T> lane in _slots.Values)
        {
            lane.Runner?.Dispose();
            if (lane.Suspended is { } run)
            {
                Record(lane, run);
            }
        }

        _scheduler.Finish();
    }

    public void DiscardAnswer()
    {
        if (_winner is not null)
        {
            _search.Discard(_answer!);
        }
    }

    public RestartResult<T> Result(TimeSpan elapsed) => new(_answer)
    {
        Status = _winner is not null ? RestartStatus.Solved
            : Cause == StopCause.Timeout ? RestartStatus.TimedOut
            : RestartStatus.Failed,
        Winner = _winner,
        MasterSeed = _masterSeed,
        Attempts = _attempts,
        Cost = _cost,
        Unit = _call.Unit,
        Elapsed = elapsed,
    };

    private static InvalidOperationException Impossible(Step step) =>
        new($"The policy asked for a step that this search cannot take: {step}.");

    private Lane<T> NewLane(int solver, bool isSlot) =>
        new(solver, _solvers.Count > 0 ? _solvers[solver] : null, isSlot)
        {
            Observer = _summaries is null ? null : new RunObserver(_summaries),
        };

    private Lane<T> SlotFor(Step step)
    {
        if (!_slots.TryGetValue(step.Slot, out Lane<T>? lane))
        {
            _slots[step.Slot] = lane = NewLane(step.Solver, isSlot: true);
        }

        if (step.StartsOver && lane.Suspended is { } dropped)
        {
            Record(lane, dropped);
            lane.Drop();
        }

        return _search.CanResume && !lane.IsRunning && lane.Solver == step.Solver
            && !(step.Cutoff <= lane.Suspended?.Cost)
            ? lane
            : throw Impossible(step);
    }

    private TreeGauge? GaugeFor(in Step step, Lane<T> lane)
    {
        TreeGauge? gauge = step.Gauge;
        if (gauge is null && _options.Gauge is not null && step.Cutoff >= ShortestRunShown)
        {
            gauge = lane.Gauge ??= new TreeGauge();
        }

        gauge?.Display = _options.Gauge;
        return gauge;
    }

    private Trial StartAfresh(in Step step, Lane<T> lane)
    {
        _attempts++;
        long attempt = _options.Numbering?.Invoke(_attempts) ?? _attempts;
        lane.IsRepeat = step.Seed != 0;
        int seed = lane.IsRepeat ? step.Seed : Seeds.Of(_masterSeed, attempt);
        IRunWatcher? watcher = lane.Watch(step.Watcher, isResumed: false);
        return new Trial(seed, Affordable(step.Cutoff, 0)) { Attempt = attempt, Watcher = watcher };
    }

    private Trial Resume(Step step, Lane<T> lane) => lane.Trial with
    {
        Cutoff = Affordable(step.Cutoff, lane.Suspended!.Value.Cost),
        IsResumed = true,
        Watcher = lane.Watch(step.Watcher, isResumed: true),
    };

    private double Affordable(double cutoff, double alreadySpent)
    {
        cutoff = double.MinNative(cutoff, alreadySpent + (_maxCost - _cost));
        return _isCounted ? Math.Ceiling(cutoff) : cutoff;
    }

    private string ReasonFor(in Ending<T> ending, in Trial trial) => ending.Outcome switch
    {
        Outcome.Solved => "solved",
        Outcome.Failed => "failed",
        _ when ending.Cost >= trial.Cutoff => "cutoff",
        _ => Cause switch
        {
            StopCause.Answer => "race",
            StopCause.Timeout => "timeout",
            StopCause.Interrupt => "interrupt",
            StopCause.Hopeless or StopCause.Error => "abandoned",
            _ => trial.Watcher is null ? "cutoff" : "watch",
        },
    };

    private void Offer(T answer, in Run run)
    {
        if (_winner is null || _search.IsBetter(answer, _answer!))
        {
            DiscardAnswer();
            (_answer, _winner) = (answer, run);
        }
        else
        {
            _search.Discard(answer);
        }

        if (IsAnswered)
        {
            Stop(StopCause.Answer);
        }
    }

    private void Record(Lane<T> lane, in Run run)
    {
        if (!lane.IsRepeat)
        {
            _history?.Add(_call, run);
        }

        _options.OnRun?.Invoke(_call, run);
    }
}
