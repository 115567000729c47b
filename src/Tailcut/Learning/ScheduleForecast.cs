namespace Tailcut;

/// <summary>
/// What the greedy schedule would do for some instances, quickly enough for a report. Each instance meets a schedule
/// that was learned without it, unless it is the only one.
/// </summary>
internal sealed class ScheduleForecast
{
    private const int Folds = 5, MostCutoffs = 96, MostToLearnFrom = 1000;

    private readonly RecordedInstance[] _instances;
    private readonly Schedule[] _ofFold;

    private ScheduleForecast(RecordedInstance[] instances, CostModel costModel, Schedule[] ofFold) =>
        (_instances, CostModel, _ofFold) = (instances, costModel, ofFold);

    public CostModel CostModel { get; }

    public bool IsHeldOut => _instances.Length > 1;

    /// <param name="instances">For each instance, each solver's runs.</param>
    /// <param name="unit">What they count.</param>
    /// <param name="costModel">Its bound is the time that a call is given.</param>
    /// <returns>Null if no run was solved in that time.</returns>
    public static ScheduleForecast? Of(IEnumerable<RunDistribution[]> instances, CostUnit unit, CostModel costModel)
    {
        RunDistribution[][] all = [.. instances];
        RecordedInstance[] recorded = Array.ConvertAll(all, solvers =>
        {
            var instance = new RecordedInstance("");
            foreach ((int solver, RunDistribution runs) in solvers.Index())
            {
                instance.Set(solver, runs);
            }

            return instance;
        });

        // The stride leaves each sampled instance's number the same modulo the folds.
        int stride = (Folds * ((all.Length - 1) / MostToLearnFrom / Folds)) + 1;
        stride += all.Length > MostToLearnFrom * stride ? Folds : 0;
        RecordedInstance[] sample = [.. recorded.Where((_, index) => index % stride == 0)];
        Move[] moves =
            CandidateMoves.Of(sample, all[0].Length, unit, MostCutoffs, costModel.Bound - costModel.Overhead);
        if (moves.Length == 0)
        {
            return null;
        }

        var set = new TrainingSet([.. sample.Select(one => new DistributionState(one, costModel))], moves, costModel);
        var learner = new GreedyLearner(set, grain: 1, all[0].Length);
        int[] HeldOut(int fold) =>
            [.. Enumerable.Range(0, sample.Length).Where(index => sample.Length > 1 && index % Folds == fold)];
        return new(recorded, costModel, [.. Enumerable.Range(0, Math.Min(Folds, all.Length))
            .Select(fold => learner.Without(HeldOut(fold), CancellationToken.None))]);
    }

    /// <summary>For each instance, the mean cost of a call that has so long, and its chance of no answer.</summary>
    public IEnumerable<(double Cost, double Unsolved)> Within(double bound) => _instances.Select((instance, index) =>
        new DistributionState(instance, CostModel with { Bound = bound }).Follow(_ofFold[index % Folds].Endless()));

    /// <summary>The same for the first solver with no cutoff, where only a failure starts another run.</summary>
    public IEnumerable<(double Cost, double Unsolved)> WithoutRestarts() => _instances.Select(instance =>
        new DistributionState(instance, CostModel).Follow([new(new Move(0, double.PositiveInfinity), long.MaxValue)]));
}
