using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Tests.Trees;

public class TreePolicyTests
{
    private static readonly LookaheadSearch Proof = new(Formulas.RandomKSat(3, 240, 1060, seed: 1));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("auto", 1.2)]
    [InlineData("estimate", 1.4)]
    public void A_proof_costs_little_more_than_with_no_restarts(string policy, double most)
    {
        double Cost(Policy used) =>
            Enumerable.Range(1, 4).Sum(seed => Restart.Run(Proof, new() { Policy = used, Seed = seed }, Token).Cost);
        Assert.InRange(Cost(Policy.Parse(policy)) / Cost(Policy.None), 0.9, most);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("estimate")]
    public void A_tree_that_cannot_be_exhausted_is_restarted(string policy)
    {
        // One run in forty starts in a lucky place.
        TreeSearch<bool> search = new(() => new LuckyTree());
        var options = new RestartOptions { Policy = Policy.Parse(policy), MaxCost = 200_000 };
        Assert.All(Enumerable.Range(1, 5),
            seed => Assert.True(Restart.Run(search, options with { Seed = seed }, Token).IsSolved));
    }

    [Theory]
    [InlineData("")]
    [InlineData(":recursive")]
    [InlineData(":knuth")]
    [InlineData(":combined")]
    public void Shuffle_finishes_the_seed_whose_tree_looks_smallest(string estimator)
    {
        List<Run> runs = [];
        Policy policy = Policy.Parse($"shuffle:5:40{estimator}");
        var options = new RestartOptions { Policy = policy, Seed = 3, OnRun = (_, run) => runs.Add(run) };
        RestartResult<SatAnswer> result = Restart.Run(Proof, options, Token);
        Assert.Equal([40, 40, 40, 40, 40, double.PositiveInfinity], runs.Select(run => run.Limit));
        Assert.Equal(runs[..5].MinBy(run => SizeOf(EstimateOf(run.Seed)).Value).Seed, result.Seed);

        TreeSize SizeOf(TreeEstimate estimate) => estimator switch
        {
            "" => estimate.Weighted,
            ":recursive" => estimate.Recursive,
            ":knuth" => estimate.Knuth!.Value,
            _ => estimate.Size,
        };

        TreeEstimate EstimateOf(int seed)
        {
            TreeGauge gauge = estimator == ":knuth" ? new() { IsSurvey = true, ProbeShare = 7 } : new();
            using IRunner<SatAnswer> runner = Proof.CreateRunner(0);
            runner.RunAsync(new(seed, 40) { Gauge = gauge }, Token).AsTask().Wait(Token);
            return gauge.Latest!;
        }
    }

    [Theory]
    [InlineData("estimate")]
    [InlineData("shuffle:3:20")]
    public void A_search_with_no_tree_is_refused(string policy) => Assert.Contains("this search has none", Assert
        .Throws<InputException>(() => Restart.Run(
            new CdclSearch(Formulas.Pigeonhole(3)), new() { Policy = Policy.Parse(policy) }, Token)).Message);

    [Fact]
    public async Task Probes_narrow_the_range_around_the_true_size()
    {
        using IRunner<SatAnswer> runner = Proof.CreateRunner(0);
        double leaves = (await runner.RunAsync(new(7, double.PositiveInfinity), Token)).Cost;
        (var plain, var probed) = (new TreeGauge(), new TreeGauge { ProbeShare = 10, IsSurvey = true });
        await runner.RunAsync(new(7, Math.Ceiling(leaves / 20)) { Gauge = plain }, Token);
        await runner.RunAsync(new(7, Math.Ceiling(leaves / 20)) { Gauge = probed }, Token);
        Assert.InRange(2 * leaves, probed.Latest!.Low.Value, probed.Latest.High.Value);
        Assert.InRange(probed.Latest.High.Value / probed.Latest.Low.Value, 1, 1.6);
        Assert.InRange(plain.Latest!.High.Value / plain.Latest.Low.Value, 2, 20);
        Assert.Equal(leaves, (await runner.RunAsync(new(7, 1e9) { IsResumed = true }, Token)).Cost);
    }

    [Theory]
    [InlineData(0.005, false)]
    [InlineData(0.1, true)]
    public async Task Probes_draw_on_the_whole_search_only_once_its_end_is_in_sight(double done, bool isInSight)
    {
        const int Depth = 15;
        const double Share = 0.01;
        int probed = 0;
        TreeSearch<bool> search = new(() => new EvenTree(Depth, () => probed++)) { IsFixed = true };
        using IRunner<bool> runner = search.CreateRunner(0);
        var gauge = new TreeGauge { ProbeShare = Share, IsSurvey = true };
        await runner.RunAsync(new(1, Math.Ceiling(done * (1 << Depth))) { Gauge = gauge }, Token);

        // A survey makes two kinds of probe, and finishes the last of each.
        double allowed = Share * (2 << Depth) * (isInSight ? 1 : done);
        Assert.InRange(probed / 2.0, 0.8 * allowed, (1.2 * allowed) + Depth + 1);
    }

    [Fact]
    public async Task Probes_keep_no_solutions()
    {
        var statement = new Statement();
        Array.ForEach(new int[10], _ => statement.Add(Domain.Between(1, 3)));
        var solver =
            new ConstraintSolver(statement, new() { Engine = ConstraintEngine.Backtrack, MaxSolutions = 1000 });
        var gauge = new TreeGauge { ProbeShare = 20, IsSurvey = true };
        using IRunner<ConstraintAnswer> runner = solver.Search.CreateRunner(0);
        await runner.RunAsync(new(1, 100) { Gauge = gauge }, Token);
        Assert.Equal(100, solver.SolutionCount);
        Assert.Equal(1, gauge.Latest!.Size.Value / (2 * Math.Pow(3, 10)), 0.1);
    }

    /// <summary>A complete tree, which tells of each node that is probed.</summary>
    private sealed class EvenTree(int height, Action onProbed) : ITree<bool>
    {
        private int _depth;
        private Action? _onExamined;

        public void OnlyProbe() => _onExamined = onProbed;

        public void ReturnToRoot() => _depth = 0;

        public NodeKind Examine(SeededRandom random, out long branch)
        {
            branch = 0;
            _onExamined?.Invoke();
            return _depth == height ? NodeKind.Closed : NodeKind.Open;
        }

        public void Enter(int depth, long branch) => _depth = depth + 1;

        public bool Answer(bool isExhausted) => !isExhausted;

        public void Describe(Span<double> features) => features.Clear();
    }

    /// <summary>A complete tree of depth 60, whose root may turn out to be a solution.</summary>
    private sealed class LuckyTree : ITree<bool>
    {
        private int _depth;

        public void ReturnToRoot() => _depth = 0;

        public NodeKind Examine(SeededRandom random, out long branch)
        {
            branch = 0;
            return _depth == 0 && random.Next(40) == 0 ? NodeKind.Final
                : _depth == 60 ? NodeKind.Closed
                : NodeKind.Open;
        }

        public void Enter(int depth, long branch) => _depth = depth + 1;

        public bool Answer(bool isExhausted) => !isExhausted;

        public void Describe(Span<double> features)
        {
        }
    }
}
