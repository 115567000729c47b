using static System.FormattableString;

namespace Tailcut;

/// <summary>Learns a schedule from recorded runs, validates it, and works out what the baselines cost.</summary>
internal sealed class ScheduleTrainer
{
    private const int LubyRuns = 20_000;

    private readonly Recording _recording;
    private readonly RecordedInstance[] _instances;
    private readonly LearningOptions _options;
    private readonly CostModel _costModel;
    private readonly CancellationToken _cancellation;
    private TrainingSet[]? _halves;
    private double _grain;

    private ScheduleTrainer(Recording recording, LearningOptions options, CancellationToken cancellation)
    {
        _instances = recording.Solvable;
        if (_instances.Length == 0)
        {
            throw new InputException(
                "No run was solved, so there is nothing to learn from. Record runs with a higher cutoff.");
        }

        (_recording, _cancellation) = (recording, cancellation);
        Estimator estimator = ChooseEstimator(options.Estimator);
        _costModel = new CostModel(options.Bound ?? DefaultBound(estimator, options.Overhead), options.Overhead);
        _options = options with { Estimator = estimator, Bound = _costModel.Bound };
        double shortest = Math.Max(Unit.LeastCutoff, Unit.RoundUp(_instances.Min(instance =>
            Solvers.Min(solver => instance.Distribution(solver).Quantile(0) ?? double.PositiveInfinity))));
        _grain = options.Grain ?? (recording.Unit.IsWhole ? 1 : shortest);
        if (shortest + _costModel.Overhead > _costModel.Bound)
        {
            throw new InputException("No run was solved within the bound: the quickest took "
                + Invariant($"{shortest + _costModel.Overhead:G6} {recording.Unit}. Raise --bound."));
        }
    }

    private IEnumerable<int> Solvers => Enumerable.Range(0, _recording.Solvers.Count);

    private IEnumerable<Run[]> Samples =>
        _recording.Instances.SelectMany(_ => Solvers, (instance, solver) => instance.Runs(solver))
            .Where(runs => runs.Length > 0);

    private Regularity? Regularity => _options.Alpha is { } alpha ? new Regularity(alpha, _grain) : null;

    private CostUnit Unit => _recording.Unit;

    /// <exception cref="InputException">The runs cannot teach this, or the search would be too large.</exception>
    public static TrainedSchedule Train(
        Recording recording, LearningOptions options, CancellationToken cancellation = default) =>
        new ScheduleTrainer(recording, options, cancellation).Train();

    private TrainedSchedule Train()
    {
        // The learner that may find the search too large runs first, so that the user hears of it at once.
        bool isPath = _options.Method == Method.ShortestPath;
        TrainingSet set = SetOf(_instances, isThinned: true);
        ScheduleLearner learner =
            Prepare(_options.Method, isPath ? SetOf(_instances, isThinned: false) : set);
        Regularity? rounding = isPath ? null : Regularity;
        Learned result = Validate(_options.Method, learner, set, rounding);
        Learned Baseline(Method method) =>
            method == _options.Method && rounding is null ? result : Validate(method, Prepare(method, set), set, null);

        double logProfiles = rounding is null ? learner.LogProfiles : LogRegularProfiles(rounding.Value.Alpha);
        double lubyUnit =
            Math.Max(Unit.DefaultCutoff, Math.Pow(10, Math.Ceiling(Math.Log10(_costModel.Bound / LubyRuns))));
        (int Solver, double Cost) Cheapest(Func<int, IEnumerable<Block>> blocks) =>
            Solvers.Select(solver => (solver, set.MeanCost(blocks(solver)))).MinBy(one => one.Item2);
        return new TrainedSchedule
        {
            Options = _options with { Grain = _grain },
            CostModel = _costModel,
            Result = result,
            BestFixed = Baseline(Method.Fixed),
            BestGeometric = Baseline(Method.Geometric),
            NoRestarts = Cheapest(solver => [Uncut(solver)]),
            Luby = Cheapest(solver => LubyBlocks(solver, lubyUnit)),
            LubyUnit = lubyUnit,
            InstancesNeeded =
                Math.Ceiling((logProfiles + Math.Log(2 / TrainedSchedule.Delta))
                    / (2 * TrainedSchedule.Epsilon * TrainedSchedule.Epsilon)),
        };
    }

    private static Block Uncut(int solver) => new(new Move(solver, double.PositiveInfinity), long.MaxValue);

    // Failed runs could stretch the sequence without limit; long before that, what is left is charged as unsolved.
    private static IEnumerable<Block> LubyBlocks(int solver, double unit) => Sequences.Luby(unit).Take(LubyRuns)
        .Select(cutoff => new Block(new Move(solver, cutoff), 1)).Append(Uncut(solver));

    private Estimator ChooseEstimator(Estimator? wanted) => wanted switch
    {
        Estimator.Lemma3 when Samples.Any(runs => runs.Any(run => !double.IsFinite(run.Limit))) =>
            throw new InputException("Lemma 3 needs the limit that each run was given. "
                + "Record the runs with 'tailcut sample --harmonic', or leave --estimator out."),
        { } given => given,
        _ => Samples.All(SuitsLemma3) ? Estimator.Lemma3 : Estimator.KaplanMeier,
    };

    private bool SuitsLemma3(Run[] runs) =>
        Trace.IsHarmonic(runs, Unit) && runs.All(run => run.Outcome != Outcome.Failed);

    /// <summary>A B/j sample has its own B.</summary>
    private double DefaultBound(Estimator estimator, double overhead) => estimator == Estimator.Lemma3
        ? Samples.Max(runs => runs.Max(run => run.Limit))
        : _recording.DefaultBound(overhead);

    private TrainingSet SetOf(RecordedInstance[] instances, bool isThinned)
    {
        bool isTraced = _options.Estimator == Estimator.Lemma3;
        int most = isThinned
            ? Math.Clamp((isTraced ? 20_000 : 200_000) / (instances.Length * _recording.Solvers.Count), 96, 4096)
            : int.MaxValue;
        return new TrainingSet(
            [
                .. instances.Select(InstanceState (instance) => isTraced
                    ? new TraceState([.. Solvers.Select(solver => new Trace(instance.Runs(solver)))], _costModel)
                    : new DistributionState(instance, _costModel)),
            ],
            CandidateMoves.Of(instances, _recording.Solvers.Count, Unit, most, _costModel.Bound - _costModel.Overhead),
            _costModel);
    }

    private ScheduleLearner Prepare(Method method, TrainingSet set) => method switch
    {
        Method.Fixed => SelectingLearner.Fixed(set, _grain, _cancellation),
        Method.Geometric => SelectingLearner.Geometric(set, _grain, _cancellation),
        Method.Greedy => new GreedyLearner(set, _grain, _recording.Solvers.Count),
        _ => PreparePath(set),
    };

    /// <summary>Coarsens the grain of an α-regular search until it fits, unless the user chose the grain.</summary>
    private PathLearner PreparePath(TrainingSet set)
    {
        const int FewestGrains = 8, MostGrains = 1 << 14;
        bool mayCoarsen = _options is { Alpha: not null, Grain: null };
        for (; ; _grain *= 2)
        {
            bool isHopeless =
                mayCoarsen && _costModel.Bound / Math.Max(_grain, set.Moves.Min(move => move.Cutoff)) > MostGrains;
            if (!isHopeless && PathLearner.Create(set, Regularity, _grain, _cancellation) is { } learner)
            {
                return learner;
            }

            if (!mayCoarsen || _costModel.Bound / _grain < 2 * FewestGrains)
            {
                throw new InputException(
                    Invariant($"There are too many schedules to search, with {set.Moves.Length:N0} useful cutoffs ")
                    + Invariant($"below a bound of {_costModel.Bound:G6} {Unit}. ")
                    + (_options.Alpha is null
                        ? "Add --alpha 2 to search the regular ones only"
                        : "Raise --alpha or --grain")
                    + ", lower --bound, or use --method greedy, which is within 4 times the best.");
            }
        }
    }

    private Learned Validate(Method method, ScheduleLearner learner, TrainingSet set, Regularity? rounding)
    {
        Schedule Learn(ScheduleLearner from, int[] heldOut) =>
            from.Without(heldOut, _cancellation) is var exact && rounding is { } regular
                ? regular.Round(exact, _costModel)
                : exact;

        Schedule schedule = Learn(learner, []);
        double training = set.MeanCost(schedule.Endless());
        int count = set.Instances.Length, folds = Math.Min(count, learner.AffordableFolds);
        if (count > 1)
        {
            double total = Enumerable.Range(0, folds).Sum(fold =>
            {
                int[] heldOut = [.. Enumerable.Sequence(fold, count - 1, folds)];
                Schedule blind = Learn(learner, heldOut);
                return heldOut.Sum(i => set.Instances[i].CostOf(blind.Endless()));
            });
            return new Learned(schedule, training, total / count, folds);
        }

        TrainingSet[] HalvesOf(bool isThinned) => [SetOf([Half(0)], isThinned), SetOf([Half(1)], isThinned)];
        TrainingSet[] halves =
            method == Method.ShortestPath ? HalvesOf(isThinned: false) : _halves ??= HalvesOf(isThinned: true);
        if (halves.Any(half => half.Moves.Length == 0))
        {
            return new Learned(schedule, training, null, 0);
        }

        double CostOnOther(int half) => halves[1 - half].MeanCost(Learn(Prepare(method, halves[half]), []).Endless());
        return new Learned(schedule, training, (CostOnOther(0) + CostOnOther(1)) / 2, 2);
    }

    /// <summary>A random half, since a log may be sorted or alternate between kinds of run.</summary>
    private RecordedInstance Half(int which)
    {
        var half = new RecordedInstance(_instances[0].Name);
        foreach (int solver in Solvers)
        {
            Run[] all = _instances[0].Runs(solver);
            int[] order = [.. Enumerable.Range(0, all.Length)];
            new SeededRandom(solver).Shuffle<int>(order);
            int[] chosen = which == 0 ? order[..(all.Length / 2)] : order[(all.Length / 2)..];
            IEnumerable<Run> runs = chosen.Select(run => all[run]);
            half.Set(
                solver,
                new RunDistribution(Tally.Of(runs, chosen.Length)),
                _options.Estimator == Estimator.Lemma3 ? [.. runs] : null);
        }

        return half;
    }

    /// <summary>Corollary 1: each regular length has one of as many counts, and the run under way any length.</summary>
    private double LogRegularProfiles(double alpha)
    {
        double grains = 1 + _costModel.Bound / _grain, lengths = 1 + Math.Log(grains, alpha);
        return _recording.Solvers.Count * lengths * Math.Log(1 + lengths) + Math.Log(grains * lengths);
    }
}
