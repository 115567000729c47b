using System.Globalization;
using Tailcut.Watching;

namespace Tailcut;

/// <summary>
/// The accounts of one call. It turns the policy's steps into trials within the call's limits, and books how they end.
/// Used by one thread at a time.
/// </summary>
internal sealed class Ledger<T>
{
    // A shorter run is over before anybody could read its estimate.
    private const double ShortestRunShown = 1000;

    private readonly ISearch<T> _search;
    private readonly RestartOptions _options;
    private readonly CostUnit _unit;
    private readonly Scheduler _scheduler;
    private readonly RunRecorder _recorder;
    private readonly LaneSet<T> _lanes;
    private readonly AttemptOrder<T>? _order;
    private readonly bool _isWhole;
    private readonly int _solverCount;
    private readonly long _masterSeed;
    private readonly double _maxCost;
    private HashSet<(int Solver, int Seed)>? _failedSeeds;
    private volatile StopCause _cause;
    private int? _firstSeed;
    private long _attempts;
    private long _failures;
    private double _cost;
    private bool _isSolved;
    private bool _haveAllSeedsFailed;

    public Ledger(ISearch<T> search, RestartOptions options)
    {
        (_search, _options, _unit, _isWhole) = (search, options, search.Unit, search.Unit.IsWhole);
        _solverCount = Math.Max(1, search.Solvers.Count);
        _masterSeed = options.Seed ?? Seeds.NewMaster();
        _firstSeed = options.FirstSeed;
        _maxCost = options.MaxCost?.In(_unit) ?? double.PositiveInfinity;
        string id = Random.Shared.NextInt64().ToString("x16", CultureInfo.InvariantCulture);
        var call = new CallIdentity(options.Family, options.Instance ?? id, id, _unit);
        int horizon = options.HorizonFor(search);
        _recorder = new RunRecorder(call, search, options);
        _lanes = new LaneSet<T>(
            search,
            horizon > 0 ? new SummaryLayout(search.Features, horizon) : null,
            (lane, run) => _recorder.Record(Collect(lane, run), lane.IsRepeat));
        Best = new BestAnswer<T>(search.IsBetter, search.Discard);
        _order = options is { InOrder: true, IsLone: false } ? new AttemptOrder<T>(search.Discard) : null;
        _scheduler = CallScheduler.Start(options, new PolicyContext(search, call)
        {
            Jobs = options.Jobs,
            MasterSeed = _masterSeed,
            History = options.History,
            Expected = options.Expected?.In(_unit),
            Horizon = horizon,
            Explain = options.Explain,
            MaySplit = search.CanSplit && options.Policy.Splits && !options.KeepGoing,
            SpareAttempts = options.SpareAttempts,
            Objective = options.Objective,
            KeepsGoing = options.KeepGoing,
            MaxAttempts = options.MaxAttempts,
            MaxCost = options.MaxCost?.In(_unit),
            TimeLimit = _unit.IsTime && options.Timeout >= TimeSpan.Zero ? options.Timeout.Value.TotalSeconds : null,
        });
    }

    public StopCause Cause => _cause;

    public BestAnswer<T> Best { get; }

    private bool IsAnswered => _isSolved && !_options.KeepGoing && !_scheduler.IsExploring;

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

        // A timed run that is only paused may still go on when no new attempt may start.
        bool mayStart = !(_attempts >= _options.MaxAttempts) && !_haveAllSeedsFailed;
        if (Cause != StopCause.None || (!mayStart && (_isWhole || !_lanes.IsAnySuspended)))
        {
            return null;
        }

        Step step = _order is { HoldsAnAnswer: true } && !_options.KeepGoing ? Step.Rest : _scheduler.Next(job);
        if (step.IsRest)
        {
            isResting = !step.IsQuit;
            return null;
        }

        if (!mayStart && !_lanes.Resumes(step))
        {
            return null;
        }

        Lane<T> lane = _lanes.For(step, ownLanes);
        lane.Trial = lane.IsSlot && lane.Suspended.HasValue ? Resume(step, lane) : StartAfresh(step, lane);
        if (step.Helpers > 0 || step.Gauge is not null || _options.Gauge is not null || lane.Trial.IsResumed)
        {
            lane.Trial = lane.Trial with { Helpers = step.Helpers, Gauge = GaugeFor(step, lane) };
        }

        lane.IsRunning = true;
        _options.Progress?.Report(new RestartProgress(_attempts, _cost, lane.Trial.Cutoff, _unit));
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
            Reason = ending.Reason ?? ReasonFor(ending, trial).ToString(),
            Features = ending.Features ?? lane.Observer?.Seen(),
            Usage = ending.Usage,
            Scored = ending.Scored,
        };
        if (_options.Objective is { } objective)
        {
            run = objective.Judge(run);
        }

        // Other jobs cannot wait for a run that was not paused, so among several it is ended at once.
        bool mustEnd = ending.PauseObstacle is not null && _options.Jobs > 1;
        if (mustEnd)
        {
            run = Collect(lane, run) with { Why = EndKind.Conflict };
            lane.DisposeRunner();
        }

        _cost += lane.IsSlot ? lane.Suspend(run) : run.Cost;
        lane.IsRunning = false;
        if (_order is null)
        {
            Settle(run, ending);
        }
        else
        {
            SettleInOrder(run, ending);
        }

        if (run.Outcome == Outcome.Failed)
        {
            NoteFailure(lane);
        }

        if (ending.PauseObstacle is { } obstacle && !mustEnd)
        {
            _lanes.Unpaused = lane;
            _scheduler.CannotPause(job, obstacle);
        }

        _scheduler.Observe(job, run);
        if (!lane.IsSlot || !lane.Suspended.HasValue)
        {
            _recorder.Record(run, lane.IsRepeat);
        }
    }

    /// <summary>Ends the suspended runs and the policy's call, once all jobs have stopped.</summary>
    public void Close()
    {
        _lanes.Close();
        _order?.DiscardHeld();
        _scheduler.Finish();
    }

    public RestartResult<T> Result(TimeSpan elapsed) => new(Best.Answer)
    {
        Cause = Cause,
        Objective = _options.Objective,
        Winner = Best.Run,
        MasterSeed = _masterSeed,
        Attempts = _attempts,
        Failures = _failures,
        Cost = _cost,
        Unit = _unit,
        Elapsed = elapsed,
    };

    /// <summary>
    /// A suspended run is about to be ended. If its score is the best of all, it is first resumed and stopped at once,
    /// so that it gives its answer. Any other never wakes.
    /// </summary>
    private Run Collect(Lane<T> lane, Run run)
    {
        if (!_search.IsAnytime || Cause == StopCause.Error || run.Scored is not { } score || !Best.IsBeatenBy(score))
        {
            return run;
        }

        Trial trial = lane.Trial with { IsResumed = true, Watcher = null };
        Ending<T> ending = lane.Runner!.RunAsync(trial, new CancellationToken(true)).AsTask().GetAwaiter().GetResult();
        run = run with { Scored = ending.Scored, Usage = ending.Usage };
        run = _options.Objective?.Judge(run) ?? run;
        if (ending.Answer is not null)
        {
            Offer(ending.Answer, run);
        }

        return run;
    }

    private void Offer(T answer, in Run run)
    {
        _isSolved |= run.Outcome == Outcome.Solved;
        if (Best.Offer(answer, run))
        {
            _search.NoteBest(answer, run);
        }

        if (IsAnswered)
        {
            Stop(StopCause.Answer);
        }
    }

    /// <summary>Lets an ending take effect on the call: as its best answer, or as a reason to stop.</summary>
    private void Settle(in Run run, in Ending<T> ending)
    {
        if (ending.HasAnswer)
        {
            Offer(ending.Answer!, run);
        }

        if (ending.IsHopeless)
        {
            Stop(StopCause.Hopeless);
        }
    }

    private void SettleInOrder(in Run run, in Ending<T> ending)
    {
        _order!.Hold(run, ending);
        while (Cause == StopCause.None && _order.Release() is var (due, dueEnding))
        {
            Settle(due, dueEnding);
        }
    }

    private void NoteFailure(Lane<T> lane)
    {
        _failures++;
        if (_options.SeedRange is { } range && (_failedSeeds ??= []).Add((lane.Solver, lane.Trial.Seed)))
        {
            _haveAllSeedsFailed = _failedSeeds.Count == (long)range.Count * _solverCount;
        }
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
        lane.IsRepeat = step.Seed != 0 && _options.SeedRange?.Contains(step.Seed) != false;
        int seed = lane.IsRepeat ? step.Seed : _firstSeed ?? SeedRange.SeedOf(_options.SeedRange, _masterSeed, attempt);
        _firstSeed = lane.IsRepeat ? _firstSeed : null;
        return new Trial(seed, Affordable(step.Cutoff, 0))
        {
            Attempt = attempt,
            Watcher = lane.Watch(step.Watcher, isResumed: false),
            MayResume = lane.IsSlot,
            IsPinned = _attempts == 1 && _options.Pin is not null,
        };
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
        return _isWhole ? Math.Ceiling(cutoff) : cutoff;
    }

    private EndReason ReasonFor(in Ending<T> ending, in Trial trial) => ending.Outcome switch
    {
        Outcome.Solved => EndKind.Solved,
        Outcome.Failed => EndKind.Failed,
        _ when ending.Cost >= trial.Cutoff => EndKind.Cutoff,
        _ when Cause != StopCause.None => Cause.ReasonOfRuns(),
        _ => trial.Watcher is null ? EndKind.Cutoff : EndKind.Watch,
    };
}
