namespace Tailcut.Watching;

/// <summary>
/// Learns a dynamic policy (Kautz, Horvitz, Ruan, Gomes and Selman 2002). Candidate settings for the tree are compared
/// by cross-validation. The best is then grown on all runs, if it clearly beats not watching.
/// </summary>
internal sealed class RuleTrainer
{
    private const int Folds = 10;

    /// <summary>Watching must cost at most this share of not watching.</summary>
    private const double Worthwhile = 0.97;

    private const double UsualPenalty = 0;

    // Of equally good candidates the first is taken, so the small trees come first.
    private static readonly double[] Penalties = [24, 8, UsualPenalty, -4], Shares = [0.5, 0.2, 0.05];

    private readonly WatchedRuns _all;
    private readonly DynamicOptions _options;
    private readonly RuleFitter _fitter;
    private readonly Splitter _splitter;
    private readonly CancellationToken _cancellation;
    private readonly int[] _everyRun;

    private RuleTrainer(WatchedRuns all, DynamicOptions options, CancellationToken cancellation)
    {
        (_all, _cancellation, _everyRun) = (all, cancellation, [.. Enumerable.Range(0, all.Count)]);
        bool hasSeveral = all.Instances.Count(runs => runs.Length > 0) > 1;
        bool isDependent = hasSeveral && options.Assumption != Assumption.Independent && InstanceEffects.CanBeSeen(all);
        if (hasSeveral && !isDependent && options.Assumption == Assumption.Dependent)
        {
            throw new InputException(
                "Learning from dependent runs needs several runs on each instance. Sample more of them.");
        }

        double overhead = options.Overhead ?? OverheadOfFreeReports(all);
        _fitter = new RuleFitter(all, overhead, isDependent ? InstanceEffects.Hardness(all) : null, options.Bound);
        _options = options with
        {
            Assumption = isDependent ? Assumption.Dependent : Assumption.Independent,
            Overhead = overhead,
            Bound = _fitter.Bound,
        };

        // The time so far tells more about the machine's load than about the run.
        List<BinnedColumn> columns = BinnedColumn.Of(all, cancellation);
        columns.RemoveAll(column => !all.Unit.IsWhole && column.Summary.Statistic == Statistic.Cost);

        // Instances that are equally hard can be pooled, as long as no rule could cut all runs of one.
        columns.RemoveAll(column => isDependent && !_fitter.HasKinds && InstanceEffects.Settles(all, column));
        _splitter = new Splitter(all, columns, drawsInstances: !isDependent);
    }

    /// <exception cref="InputException">The runs cannot teach this.</exception>
    public static TrainedRules Train(WatchedRuns all, DynamicOptions options, CancellationToken cancellation = default)
    {
        if (all.Checkpoints.Length == 0)
        {
            throw new InputException("These runs have no features, so there is nothing to watch. Record them with "
                + "'tailcut sample': a command's with --watch REGEX, an engine's with a --horizon above 0.");
        }

        return options.Horizon is { } horizon && !all.Checkpoints.Contains(horizon)
            ? throw new InputException(
                $"--horizon: the runs have their features after {string.Join(", ", all.Checkpoints)} reports. "
                + "Pick one.")
            : new RuleTrainer(all, options, cancellation).Train();
    }

    /// <summary>
    /// A search that counts dead ends makes its first reports at a cost of 0, so cutting it there would look free. A
    /// dead end takes two nodes, so each of those reports is charged half a step.
    /// </summary>
    private static double OverheadOfFreeReports(WatchedRuns all) => !all.Unit.IsWhole || !all.HasCosts ? 0
        : Math.Ceiling(Enumerable.Range(0, all.Count)
            .Average(run => all.Checkpoints.LastOrDefault(checkpoint => all.CostsAt(checkpoint)[run] == 0)) / 2);

    private TrainedRules Train()
    {
        RuleSet unwatched = _fitter.Fit(RuleTree.Blind, _everyRun, Variant.Nary, fallback: null)
            ?? throw new InputException(
                "No run was solved, so there is nothing to learn from. Record runs with a higher cutoff.");
        double training = CostOf(unwatched);
        var trained = new TrainedRules
        {
            Runs = _all,
            Options = _options,
            RuleSet = unwatched,
            Training = training,
            Unwatched = unwatched,
            UnwatchedTraining = training,
        };
        return _all.Count < 2 * Splitter.FewestRuns ? trained : WithWatching(trained);
    }

    private TrainedRules WithWatching(TrainedRules trained)
    {
        // The naive policy has the binary one's tree.
        (Variant variant, TreeSettings[] candidates) = (_options.Variant, [.. Candidates()]);
        (int[] Training, int[] HeldOut)[] folds = Divide();
        RuleTree[][] trees = Grow(candidates, folds);
        HeldOutCosts[] costs = Validate(trees, folds, variant == Variant.Naive ? Variant.Binary : variant, trained);
        int best = costs.Index().MinBy(settings => settings.Item.Cost).Index;
        trained = trained with
        {
            WatchedHeldOut = variant == Variant.Naive
                ? Validate([trees[best]], folds, variant, trained)[0]
                : HeldOutCosts.OfChoosing(costs),
            UnwatchedHeldOut = Validate([[.. folds.Select(_ => RuleTree.Blind)]], folds, Variant.Nary, trained)[0],
            Horizons = [.. candidates.Index().Where(one => !one.Item.GoesOn).GroupBy(one => one.Item.Horizon).Select(
                own => new HorizonScore(
                    own.Key,
                    own.Where(one => one.Item.Labelling == Labelling.Median && one.Item.Penalty == UsualPenalty)
                        .Select(one => Accuracy.Of(_all, own.Key, trees[one.Index], folds)).Single(),
                    own.Min(one => costs[one.Index].Cost)))],
        };

        // The gain must be about one standard error at least. The paper's other variants are given as asked for.
        bool helps = trained.Ratio is var (ratio, _, high) && ratio < Worthwhile && ratio * high < 1;
        RuleTree tree = Grow([candidates[best]], [(_everyRun, [])])[0][0];
        return (helps || variant != Variant.Nary) && Simplest(tree, trained.Unwatched.Fallback) is { } ruleSet
            ? trained with { RuleSet = ruleSet, Training = CostOf(ruleSet) }
            : trained;
    }

    private IEnumerable<TreeSettings> Candidates()
    {
        // Simulating calls is slow, so dependent runs get fewer candidates.
        bool isPaper = _options.Variant != Variant.Nary, mayGoOn = !isPaper && _options.Horizon is null;
        Labelling[] labellings = isPaper ? [Labelling.Median]
            : !_fitter.HasKinds ? [.. Shares.Select(share => new Labelling(share))]
            : [Labelling.Median, new(0.5, IsWithinInstance: true), new(0.2, IsWithinInstance: true)];
        return from horizon in _options.Horizon is { } given ? [given] : _all.Checkpoints
               from labelling in labellings
               from goesOn in mayGoOn && horizon < _all.Checkpoints[^1] ? [false, true] : (bool[])[false]
               from penalty in Penalties
               where !_fitter.HasKinds || penalty == UsualPenalty
               select new TreeSettings(horizon, labelling, penalty, goesOn);
    }

    /// <summary>Runs on one instance stay together, unless that leaves too few parts for independent runs.</summary>
    private (int[] Training, int[] HeldOut)[] Divide()
    {
        int[][] parts = [.. _all.Instances.Where(runs => runs.Length > 0)];
        parts = !_fitter.HasKinds && parts.Length < 5 * Folds ? [.. _everyRun.Chunk(1)] : parts;
        new SeededRandom(1).Shuffle<int[]>(parts);
        int count = Math.Min(Folds, parts.Length);
        int[] RunsIn(Func<int, bool> isChosen) =>
            [.. parts.Where((_, part) => isChosen(part % count)).SelectMany(runs => runs).Order()];
        return [.. Enumerable.Range(0, count).Select(fold => (RunsIn(own => own != fold), RunsIn(own => own == fold)))];
    }

    /// <summary>Grows a tree for each candidate and fold.</summary>
    private RuleTree[][] Grow(TreeSettings[] candidates, (int[] Training, int[] HeldOut)[] folds)
    {
        RuleTree[][] GrowAlike(IGrouping<(int Horizon, Labelling Labelling), TreeSettings> alike)
        {
            _cancellation.ThrowIfCancellationRequested();
            GrowingLeaf[] roots = Array.ConvertAll(
                folds, fold => new GrowingLeaf(_all, _splitter, alike.Key.Labelling, fold.Training, alike.Key.Horizon));
            return [.. alike.Select(settings => Array.ConvertAll(roots, root => root.Grow(settings)))];
        }

        return [.. candidates.GroupBy(settings => (settings.Horizon, settings.Labelling)).SelectMany(GrowAlike)];
    }

    /// <summary>Returns each candidate's held-out costs. A tree that several share is tried once.</summary>
    private HeldOutCosts[] Validate(
        RuleTree[][] trees, (int[] Training, int[] HeldOut)[] folds, Variant variant, TrainedRules trained)
    {
        Dictionary<(RuleTree, int), (double, double)> tried = [];
        (double, double) Try(RuleTree tree, int fold)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (!tried.TryGetValue((tree, fold), out (double, double) result))
            {
                RuleSet? ruleSet = _fitter.Fit(tree, folds[fold].Training, variant, trained.Unwatched.Fallback);
                tried[(tree, fold)] = result = _fitter.Play(ruleSet ?? trained.Unwatched, folds[fold].HeldOut);
            }

            return result;
        }

        return Array.ConvertAll(trees, byFold => new HeldOutCosts([.. byFold.Select(Try)]));
    }

    /// <summary>Fits the tree on all runs, and drops the questions whose answers change no cutoff.</summary>
    private RuleSet? Simplest(RuleTree tree, double fallback)
    {
        RuleSet? ruleSet = _fitter.Fit(tree, _everyRun, _options.Variant, fallback);
        return ruleSet is { Plans: [var plan] } && _options.Variant == Variant.Nary
            ? _fitter.Fit(tree.Simplified(plan), _everyRun, Variant.Nary, fallback)
            : ruleSet;
    }

    private double CostOf(RuleSet ruleSet) => new HeldOutCosts([_fitter.Play(ruleSet, _everyRun)]).Cost;
}
