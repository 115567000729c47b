namespace Tailcut;

/// <summary>
/// A recorded instance as a search. The seed picks a run from the estimated distribution, so a run that was cut off in
/// the recording goes on like those that outlasted it. Past the longest observation, a run is taken never to end.
/// </summary>
internal sealed class ReplaySearch(
    Replay replay, RecordedInstance instance, string[] solvers, double patience) : ISearch<bool>
{
    public CostUnit Unit => replay.Recording.Unit;

    public bool CanResume => replay.CanResume;

    public double Overhead => replay.Overhead;

    public IReadOnlyList<string> Solvers => solvers;

    public IReadOnlyList<string> Features => replay.Recording.Watched.Features;

    /// <summary>A log may have a column for glue, but not a value for each conflict.</summary>
    public bool ReportsGlue => false;

    public double? FeaturesRecordedAt => replay.Recording.ObservedAt;

    /// <summary>The runs that were taken past what was recorded.</summary>
    public long BeyondRecord { get; private set; }

    public IRunner<bool> CreateRunner(int solver) => new Runner(this, solver, instance.Distribution(solver), patience);

    private WatchedPlayer? PlayerOf(int solver) =>
        solver == 0 && replay.Recording.Watched is var all && all.Instances[instance.Number] is { Length: > 0 } runs
            ? new WatchedPlayer(all, runs)
            : null;

    private sealed class Runner(ReplaySearch search, int solver, RunDistribution runs, double patience) : IRunner<bool>
    {
        private WatchedPlayer? _player;
        private bool _isBeyond;

        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            _isBeyond &= trial.IsResumed;
            if (trial.Watcher is not null && (_player ??= search.PlayerOf(solver)) is { } player)
            {
                (Ending<bool> ending, bool isBeyond) = player.Play(trial);
                return new(isBeyond ? BeyondRecord(ending) : ending);
            }

            double draw = (SeededRandom.Mix((ulong)trial.Seed) >> 11) * (1.0 / (1UL << 53));
            int index = FirstEndedAbove(draw);
            if (index < runs.Costs.Length && runs.Costs[index] <= trial.Cutoff)
            {
                bool isSolved = draw - (1 - runs.RunningAt(index - 1)) < runs.SolvedAt(index) - runs.SolvedAt(index - 1)
                    || runs.Tally.Failed[index] == 0;
                return new(new Ending<bool>(isSolved ? Outcome.Solved : Outcome.Failed, runs.Costs[index], isSolved));
            }

            var cut = new Ending<bool>(Outcome.CutOff, trial.Cutoff);
            return new(index < runs.Costs.Length || trial.Cutoff <= runs.Longest ? cut : BeyondRecord(cut));
        }

        public void Dispose()
        {
        }

        private Ending<bool> BeyondRecord(in Ending<bool> cut)
        {
            search.BeyondRecord += _isBeyond ? 0 : 1;
            _isBeyond = true;

            // A policy that would wait for ever loses the instance.
            bool isEndless = double.IsPositiveInfinity(cut.Cost);
            double cost = isEndless ? patience : cut.Cost;
            return cut with { Cost = cost, Reason = "beyond record", IsHopeless = isEndless };
        }

        private int FirstEndedAbove(double draw)
        {
            int low = 0, high = runs.Costs.Length;
            while (low < high)
            {
                int middle = (low + high) >>> 1;
                (low, high) = 1 - runs.RunningAt(middle) > draw ? (low, middle) : (middle + 1, high);
            }

            return low;
        }
    }
}
