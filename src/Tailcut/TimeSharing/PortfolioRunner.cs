namespace Tailcut;

/// <summary>
/// Shares one job among several searches in turns. Turns are counted and not timed, so a seed repeats a call. The work
/// of every member counts towards the cost of the run. A turn that passes the cutoff is paid for by the next runs.
/// </summary>
/// <param name="members">Of those that are equally far behind, the earliest has the turn.</param>
internal class PortfolioRunner<T>(params PortfolioMember<T>[] members) : IRunner<T>
{
    private readonly TurnWatcher _watcher = new();
    private PortfolioMember<T>? _current;
    private double _leftInTurn;

    // What the run has cost, and how much of that was reported when it was last cut.
    private double _cost;
    private double _reported;

    protected List<PortfolioMember<T>> Members { get; } = [.. members];

    public async ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            (_cost, _reported) = (_cost - _reported, 0);
            Members.ForEach(member => member.Follow());
        }

        Ending<T>? ending = null;
        while (ending is null && _cost < trial.PresentCutoff && !stop.IsCancellationRequested)
        {
            ending = Review() ?? await TakeTurnAsync(trial, stop).ConfigureAwait(false);
        }

        Ending<T> last = ending ?? new Ending<T>(Outcome.CutOff, 0);
        _reported = last.Outcome == Outcome.CutOff ? Math.Min(_cost, trial.Cutoff) : _cost;
        return last with { Cost = _reported };
    }

    public void Dispose() => Members.ForEach(member => member.Dispose());

    /// <summary>Called before each turn, to add or drop members. An ending ends the run; its cost is ignored.</summary>
    protected virtual Ending<T>? Review() => Members.Count > 0 ? null : new(Outcome.Failed, 0) { IsHopeless = true };

    protected void Drop(PortfolioMember<T> member)
    {
        Members.Remove(member);
        member.Dispose();
        _leftInTurn = member == _current ? 0 : _leftInTurn;
    }

    /// <summary>Gives the ending of the run, or null if the run goes on.</summary>
    private async ValueTask<Ending<T>?> TakeTurnAsync(Trial trial, CancellationToken stop)
    {
        // A turn outlasts a run that is cut, since switching members costs cache misses.
        if (_current is null || _leftInTurn <= 0)
        {
            _current = Members.MinBy(member => member.Priority)!;
            _leftInTurn = _current.NextTurn;
        }

        if (_current.Policy is null)
        {
            return await FollowAsync(_current, trial, stop).ConfigureAwait(false);
        }

        (PortfolioMember<T> side, _leftInTurn) = (_current, 0);
        return trial.Helpers > 0 && Members.Find(member => member.Policy is null) is { } leader
            ? await SideBySideAsync(side, leader, trial, stop).ConfigureAwait(false)
            : Settle(side, await side.TakeTurnAsync(trial, side.NextTurn, stop).ConfigureAwait(false));
    }

    /// <summary>The turn of a member that follows the portfolio's runs. If it stops early, so does the run.</summary>
    private async ValueTask<Ending<T>?> FollowAsync(PortfolioMember<T> member, Trial trial, CancellationToken stop)
    {
        double allowed = Math.Min(_leftInTurn, trial.Cutoff - _cost);
        Trial watched = trial with { Watcher = _watcher.Follow(trial.Watcher, _cost - member.CostInRun) };
        Ending<T> turn = await member.TakeTurnAsync(watched, allowed, stop).ConfigureAwait(false);
        _leftInTurn -= turn.Cost;
        bool endsRun = turn.Outcome == Outcome.Failed || _watcher.HasCut || turn.Cost < allowed;
        return Settle(member, turn) ?? (endsRun && Members.Contains(member) ? turn : null);
    }

    /// <summary>In a split run a member with its own policy gets a thread, or the helpers would wait for it.</summary>
    private async Task<Ending<T>?> SideBySideAsync(
        PortfolioMember<T> side, PortfolioMember<T> leader, Trial trial, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task<Ending<T>> beside = Task.Factory.StartNew(
            RunSideAsync, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
        (_current, _leftInTurn) = (leader, leader.NextTurn);
        Ending<T>? led = await FollowAsync(leader, trial, either.Token).ConfigureAwait(false);
        if (led?.Outcome == Outcome.Solved)
        {
            either.Cancel();
        }

        // It is not awaited, because the rest of the run must stay on the job's own thread.
        return Settle(side, beside.GetAwaiter().GetResult()) ?? led;

        async Task<Ending<T>> RunSideAsync()
        {
            Ending<T> turn = await side.TakeTurnAsync(trial, side.NextTurn, either.Token).ConfigureAwait(false);
            if (turn.Outcome == Outcome.Solved && side.IsFinal(turn.Answer!))
            {
                either.Cancel();
            }

            return turn;
        }
    }

    /// <summary>Counts a turn, and gives its ending if that holds the portfolio's answer.</summary>
    private Ending<T>? Settle(PortfolioMember<T> member, Ending<T> turn)
    {
        _cost += turn.Cost;
        if (turn.Outcome == Outcome.Solved && member.IsFinal(turn.Answer!))
        {
            return turn;
        }

        if (turn.Outcome == Outcome.Solved || turn.IsHopeless)
        {
            Drop(member);
        }

        return null;
    }

    /// <summary>Shows the run's watcher the cost of the whole run, where a member knows only its own.</summary>
    private sealed class TurnWatcher : IRunWatcher
    {
        private IRunWatcher? _inner;
        private double _offset;

        public bool HasCut { get; private set; }

        public bool IsWatching => _inner!.IsWatching;

        public double Cutoff => _inner!.Cutoff - _offset;

        public TurnWatcher? Follow(IRunWatcher? inner, double offset)
        {
            (_inner, _offset, HasCut) = (inner, offset, false);
            return inner is null ? null : this;
        }

        public bool ShouldCut(double cost, ReadOnlySpan<double> features)
        {
            bool cuts = _inner!.ShouldCut(cost + _offset, features);
            HasCut |= cuts;
            return cuts;
        }
    }
}
