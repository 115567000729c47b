namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>
/// Works down from a quick colouring, and between its runs tries for as few colours as the largest clique has. That is
/// often far easier than one or two more, since the cliques then force so much.
/// </summary>
/// <param name="descent">The search for ever fewer colours. Runs, costs and cutoffs are its own.</param>
/// <param name="longShot">The search with the clique's number of colours.</param>
internal sealed class FewestColoursSearch(ISearch<ConstraintAnswer> descent, ISearch<ConstraintAnswer> longShot)
    : ISearch<ConstraintAnswer>
{
    public CostUnit Unit => descent.Unit;

    public Policy? DefaultPolicy => descent.DefaultPolicy;

    public bool RunsAreIndependent => false;

    public IReadOnlyList<string> Features => descent.Features;

    public IRunner<ConstraintAnswer> CreateRunner(int solver) =>
        new Runner(descent.CreateRunner(solver), longShot.CreateRunner(solver));

    private sealed class Runner(IRunner<ConstraintAnswer> descent, IRunner<ConstraintAnswer> longShot)
        : IRunner<ConstraintAnswer>
    {
        // The long shot gets one turn at the start, and one whenever the descent has had three times as much.
        private const double Turn = 100;
        private const double Wait = 3 * Turn;

        private double _untilTurn;

        public async ValueTask<Ending<ConstraintAnswer>> RunAsync(Trial trial, CancellationToken stop)
        {
            if (_untilTurn <= 0)
            {
                Ending<ConstraintAnswer> shot =
                    await longShot.RunAsync(new(trial.Seed, Turn), stop).ConfigureAwait(false);
                if (shot.Answer is { HasSolution: true })
                {
                    return shot with { Cost = 0 };
                }

                _untilTurn += shot.Outcome == Outcome.Solved ? double.PositiveInfinity : Wait;
            }

            Ending<ConstraintAnswer> ending = await descent.RunAsync(trial, stop).ConfigureAwait(false);
            _untilTurn -= ending.Cost;
            return ending;
        }

        public void Dispose()
        {
            descent.Dispose();
            longShot.Dispose();
        }
    }
}
