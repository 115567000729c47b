namespace Tailcut.Cluster;

/// <summary>
/// A tree search whose long runs, those that are resumed or never cut, turn to the one proof that all workers share.
/// A run turns once it has cost as much as dividing the tree will, so an easy problem never waits for that.
/// </summary>
internal sealed class SharedProof<T>(ISearch<T> inner, ProofWork<T> work) : WrappingSearch<T>(inner)
{
    public override IRunner<T> CreateRunner(int solver) => new Runner(Inner.CreateRunner(solver), work);

    private sealed class Runner(IRunner<T> own, ProofWork<T> work) : IRunner<T>
    {
        private double _cost;
        private bool _hasTurned;

        public async ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop)
        {
            (_cost, _hasTurned) = trial.IsResumed ? (_cost, _hasTurned) : (0, false);
            double turn = trial.IsResumed || double.IsInfinity(trial.Cutoff) ? work.Threshold : double.PositiveInfinity;
            if (!_hasTurned && _cost < turn)
            {
                Trial alone = trial with { Cutoff = Math.Min(trial.Cutoff, turn) };
                Ending<T> ending = await own.RunAsync(alone, stop).ConfigureAwait(false);
                _cost = ending.Cost;
                if (ending.Outcome != Outcome.CutOff || _cost < turn || _cost >= trial.Cutoff)
                {
                    return ending;
                }
            }

            _hasTurned = true;
            Ending<T> share = work.Advance(trial.Seed, trial.Cutoff - _cost, stop);
            _cost += share.Cost;

            // Dividing cannot stop at a cutoff. What it overspends counts against the run's next step.
            return share.Outcome == Outcome.Solved
                ? new Ending<T>(Outcome.Solved, _cost, share.Answer) { Why = EndKind.Shared }
                : new Ending<T>(Outcome.CutOff, Math.Min(_cost, trial.Cutoff)) { Why = EndKind.Shared };
        }

        public void Dispose() => own.Dispose();
    }
}
