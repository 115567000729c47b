namespace Tailcut;

/// <summary>
/// A policy in a call that has a pinned seed, or that jobs may join. The pin runs first and alone, and the policy
/// starts only if it loses. A job that joins gets a scheduler of its own, as a worker of a cluster does.
/// </summary>
internal sealed class CallScheduler : Scheduler
{
    private const int SlotsOfAJob = 1 << 16;

    private readonly Dictionary<int, Scheduler> _joined = [];
    private readonly RestartOptions _options;
    private readonly PolicyContext _context;
    private Scheduler? _policy;
    private int? _pinningJob;
    private bool _hasPinWon;

    private CallScheduler(RestartOptions options, PolicyContext context)
    {
        (_options, _context) = (options, context);
        _policy = options.Pin is null ? options.Policy.Start(context) : null;
    }

    internal override bool IsExploring => _policy?.IsExploring == true;

    /// <summary>The policy's own scheduler, in a call that needs no more.</summary>
    public static Scheduler Start(RestartOptions options, PolicyContext context) =>
        options is { Pin: null, SpareJobs: null } ? options.Policy.Start(context) : new CallScheduler(options, context);

    public override Step Next(int job)
    {
        if (_policy is null)
        {
            Step waiting = _hasPinWon ? Step.Quit : _pinningJob is null ? _options.Pin!.Value : Step.Rest;
            _pinningJob ??= job;
            return waiting;
        }

        Step step = Of(job).Next(job);
        return step.Slot == 0 || Of(job) == _policy ? step : step with { Slot = step.Slot + (job * SlotsOfAJob) };
    }

    public override void Observe(int job, in Run run)
    {
        if (_policy is not null)
        {
            Of(job).Observe(job, run);
        }
        else if (!(_hasPinWon = run.Outcome == Outcome.Solved))
        {
            _policy = StartAfter(run);
        }
    }

    // What a policy stores at the end, it should store once for a call.
    public override void Finish() => _policy?.Finish();

    internal override void CannotPause(int job, string why) => Of(job).CannotPause(job, why);

    private Scheduler StartAfter(in Run pinned)
    {
        Scheduler policy = _options.Policy.Start(_context with
        {
            MaxAttempts = _context.MaxAttempts - 1,
            TimeLimit = _context.TimeLimit - pinned.Cost is { } left ? Math.Max(0, left) : null,
        });

        // The n-th attempt must get the n-th step of the schedule, as it does on a cluster.
        _ = _options.InOrder ? policy.Next(0) : default;
        return policy;
    }

    private Scheduler Of(int job) => job == 0 || _options is not { SpareJobs.Most: var jobs, InOrder: false }
        ? _policy!
        : _joined.GetValueOrDefault(job) ?? (_joined[job] = _options.Policy.ForWorker(new(job, jobs, job + 1))
            .Start(_context with { Explain = null }));
}
