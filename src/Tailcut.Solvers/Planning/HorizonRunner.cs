using Tailcut.Solvers.Planning.Encoding;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Planning;

/// <summary>
/// One job of a <see cref="PlanSearch"/>. Refuting the horizons just below the shortest plan costs far more than
/// satisfying those just above it, so each open horizon gets a fixed share of what the one below it gets (Rintanen's
/// algorithm B, 2004). The members are in rising order, and the last has not been started.
/// </summary>
internal sealed class HorizonRunner(PlanSearch search) : PortfolioRunner<Plan>
{
    private const double ShareRatio = 0.8;
    private const int Spread = 5;

    // A shorter turn would spend much of its time on bringing its formula into the cache.
    private const double Turn = 1000;

    // Building a formula is charged as one conflict or backtrack for this many literals.
    private const double LiteralsPerCost = 300;
    private const long MaxOpenLiterals = 50_000_000;

    private int _opened;

    protected override Ending<Plan>? Review()
    {
        int fewest = search.FewestSteps;
        if (fewest > search.Encoder.LongestHorizon)
        {
            return fewest == PlanningGraph.Never
                ? new(Outcome.Solved, 0, Plan.None)
                : new(Outcome.Failed, 0) { IsHopeless = true, Reason = "horizon" };
        }

        while (Members.Count > 0 && StepsOf(Members[0]) < fewest)
        {
            Drop(Members[0]);
        }

        if (Members is [] or [.., { IsStarted: true }])
        {
            OpenNext(fewest);
        }

        return null;
    }

    private static int StepsOf(PortfolioMember<Plan> member) => ((Horizon)member.Search).Steps;

    // Horizons lie ever further apart, so that a long plan is reached with few formulas.
    private void OpenNext(int fewest)
    {
        int below = Members.Count > 0 ? StepsOf(Members[^1]) : fewest - 1;
        int steps = _opened == 0
            ? fewest
            : Math.Min(below + Math.Max(1, below / Spread), search.Encoder.LongestHorizon);
        long literals = search.Encoder.StepSize * (steps + Members.Sum(StepsOf));
        if (Members.Count == 0 || (steps > below && literals <= MaxOpenLiterals))
        {
            double share = Math.Pow(ShareRatio, _opened++);
            Members.Add(new(new Horizon(search, steps))
            {
                Turn = Turn,
                Share = () => share,
                SetupCost = Math.Floor(search.Encoder.StepSize * steps / LiteralsPerCost),
                IsFinal = plan => plan != Plan.None,
            });
        }
    }

    /// <summary>The search for a plan of so many steps. Its first run builds the formula.</summary>
    private sealed class Horizon(PlanSearch search, int steps) : ISearch<Plan>, IRunner<Plan>
    {
        private StepEncoding? _encoding;
        private IRunner<SatAnswer>? _runner;

        public int Steps => steps;

        public CostUnit Unit => search.Unit;

        public bool CanResume => search.EngineCanResume;

        public IRunner<Plan> CreateRunner(int solver) => this;

        public async ValueTask<Ending<Plan>> RunAsync(Trial trial, CancellationToken stop)
        {
            try
            {
                _encoding ??= new StepEncoding(search.Encoder, steps, stop);
            }
            catch (OperationCanceledException)
            {
                return new(Outcome.CutOff, 0);
            }

            _runner ??= search.Engine(_encoding.Formula).CreateRunner(0);
            Ending<SatAnswer> ending = await _runner.RunAsync(trial, stop).ConfigureAwait(false);
            return ending.Answer switch
            {
                null => new(Outcome.CutOff, ending.Cost),
                { IsSatisfiable: false } => new(Outcome.Solved, ending.Cost, search.Refute(steps)),
                var model => new(Outcome.Solved, ending.Cost, search.CheckedPlan(_encoding.Decode(model), steps)),
            };
        }

        public void Dispose() => _runner?.Dispose();
    }
}
