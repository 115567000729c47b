using Tailcut.Watching;

namespace Tailcut;

/// <summary>Finds the lane for each step: one of its job's own, or that of a slot, where runs are suspended.</summary>
/// <param name="search">The call's.</param>
/// <param name="summaries">How runs' reports are summed up; null if they are not.</param>
/// <param name="end">Takes a suspended run once it is clear that it will not go on.</param>
internal sealed class LaneSet<T>(ISearch<T> search, SummaryLayout? summaries, Action<Lane<T>, Run> end)
{
    private readonly Dictionary<int, Lane<T>> _slots = [];

    /// <summary>The slot whose run could not be paused and is still going. No other run may start beside it.</summary>
    public Lane<T>? Unpaused { get; set; }

    public bool IsAnySuspended => _slots.Values.Any(lane => lane.Suspended.HasValue);

    public bool Resumes(in Step step) => !step.StartsOver && _slots.GetValueOrDefault(step.Slot)?.Suspended is not null;

    /// <param name="step">The policy's.</param>
    /// <param name="own">The job's lanes, by solver.</param>
    /// <exception cref="InvalidOperationException">The search cannot take this step.</exception>
    public Lane<T> For(in Step step, Lane<T>?[] own)
    {
        if (!(step.Cutoff > 0) || (uint)step.Solver >= (uint)own.Length)
        {
            throw Impossible(step);
        }

        Lane<T> lane = step.Slot == 0 ? own[step.Solver] ??= Create(step.Solver, isSlot: false) : SlotFor(step);
        if (Unpaused is { } unpaused)
        {
            Unpaused = null;
            if (unpaused != lane)
            {
                Close(unpaused);
            }
        }

        return lane;
    }

    /// <summary>Ends the suspended runs, those with the best scores first.</summary>
    public void Close()
    {
        foreach (Lane<T> lane in _slots.Values.OrderBy(lane => lane.Suspended?.Scored?.Loss ?? double.MaxValue))
        {
            Close(lane);
        }
    }

    private static InvalidOperationException Impossible(Step step) =>
        new($"The policy asked for a step that this search cannot take: {step}.");

    private Lane<T> Create(int solver, bool isSlot) =>
        new(solver, search.Solvers.Count > 0 ? search.Solvers[solver] : null, isSlot)
        {
            Observer = summaries is null ? null : new RunObserver(summaries),
        };

    private Lane<T> SlotFor(Step step)
    {
        if (!_slots.TryGetValue(step.Slot, out Lane<T>? lane))
        {
            _slots[step.Slot] = lane = Create(step.Solver, isSlot: true);
        }

        if (step.StartsOver)
        {
            Drop(lane);
        }

        return search.CanResume && !lane.IsRunning && lane.Solver == step.Solver
            && !(step.Cutoff <= lane.Suspended?.Cost)
            ? lane
            : throw Impossible(step);
    }

    private void Close(Lane<T> lane)
    {
        try
        {
            Drop(lane);
        }
        finally
        {
            lane.DisposeRunner();
        }
    }

    private void Drop(Lane<T> lane)
    {
        if (lane.Suspended is { } run)
        {
            lane.Drop();
            end(lane, run);
        }
    }
}
