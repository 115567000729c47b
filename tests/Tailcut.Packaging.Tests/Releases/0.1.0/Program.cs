// Written against release 0.1.0, which printed printed.txt. Engines may search differently in a later release, so
// of them it prints only what any correct search must give.
using System.Globalization;
using System.Text;
using Tailcut;
using Tailcut.Records;
using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Tours;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
await Functions();
Extensions();
Statistics();
Records();
Trees();
Sat();
await Constraints();
PlansAndTours();

static void Show(string what, params object?[] values) => Console.WriteLine($"{what}: {string.Join(' ', values)}");

// A random walk to zero, whose length has a heavy tail.
static string? Walk(Attempt attempt, CancellationToken token)
{
    for (int place = 12; attempt.Spend(); place += attempt.Random.NextBool() ? 1 : -1)
    {
        if (place == 0)
        {
            return $"{attempt.Number}/{attempt.Steps}";
        }
    }

    return null;
}

static async Task Functions()
{
    Policy[] policies =
    [
        Policy.Auto, Policy.Fixed(60), Policy.Mostly(60), Policy.Luby(8), Policy.Geometric(4, 1.5),
        Policy.Sequence(10, 20, 40), Policy.Gambler(8, 100), Policy.Online(), Policy.OnlinePath(4096),
        Policy.Online([Policy.Fixed(50), Policy.Luby(16)], 5000), Policy.Parse("luby:32"),
    ];
    foreach (Policy policy in policies)
    {
        RestartResult<string> result =
            Restart.Run<string>(Walk, new() { Policy = policy, CountSteps = true, Seed = 5 });
        Show("counted", result.Status, result.Value, result.Seed, result.MasterSeed, result.Attempts, result.Cost);
    }

    var timed = new RestartOptions { Jobs = 2, Timeout = TimeSpan.FromMinutes(1), Expected = TimeSpan.FromSeconds(1) };
    Show("blocking", (await Restart.RunAsync((_, _) => "a", timed)).Value);
    Show("task", (await Restart.RunAsync((_, _) => Task.FromResult("b"), timed)).Unit.Name);
    Show("value task", (await Restart.RunAsync((_, _) => ValueTask.FromResult("c"), timed)).Winner?.Outcome);

    List<Run> runs = [];
    var failing = new RestartOptions { Policy = Policy.None, MaxAttempts = 3, OnRun = (_, run) => runs.Add(run) };
    RestartResult<int> failed = Restart.Run((attempt, _) => { attempt.Fail("unlucky"); return 0; }, failing);
    Show("failed", failed.Status, failed.IsSolved, runs.Count, runs[0].Reason, runs[2].Attempt);

    var watched = new RestartOptions
    {
        CountSteps = true, Features = ["x"], Horizon = 2, MaxCost = 100, OnRun = (_, run) => runs.Add(run),
    };
    Restart.Run((attempt, _) => attempt.Spend() && attempt.Report(7), watched with { Policy = Policy.None });
    Show("watched", runs[^1].Features?["x@1"]);

    var random = new SeededRandom(3);
    int[] order = [1, 2, 3, 4, 5];
    random.Shuffle<int>(order);
    double[] scores = [100, 20, 95, 100];
    Show("random", string.Concat(order), random.Next(1000), random.NextBits(), random.NextDouble(), Seeds.Of(1, 2));
    Show("choice", Choice.Best(scores, random), Choice.WithinPercent(scores, 10, random),
        Choice.TopFraction(scores, 0.5, random), Seeds.Max);
    Show("cost", Cost.Parse("250ms").In(CostUnit.Seconds), Cost.Parse("7").IsTime, CostUnit.Seconds.IsTime,
        CostUnit.Conflicts.Name, new CostUnit("moves").DefaultCutoff);
}

static void Extensions()
{
    var history = new ListHistory();
    var options = new RestartOptions { Policy = new Tripling(), History = history, Family = "own", Instance = "one" };
    RestartResult<double> result = Restart.Run(new Threshold(), options);
    Show("own", result.Value, result.Attempts, result.Cost, result.Unit.Name, history.Runs.Count,
        history.Runs[0].Call.Instance, history.ReadState("own", result.Unit, "seen"));

    File.WriteAllText("policy.json",
        """{ "version": 1, "unit": "moves", "steps": [5, { "cutoff": 30, "runs": 2 }] }""");
    Show("file", Restart.Run(new Threshold(), new() { Policy = Policy.Load("policy.json") }).Cost);
    Show("policies", new[] { Policy.Estimate, Policy.Shuffle(4, 10), Policy.Auto.WithRememberedSeed() }.Length);
    try
    {
        Policy.Parse("fixed:soon");
    }
    catch (FormatException)
    {
        Show("refused", true);
    }
}

static void Statistics()
{
    Run[] runs =
    [
        new(2, Outcome.Solved), new(3, Outcome.Solved), new(3, Outcome.CutOff), new(5, Outcome.Solved),
        new(8, Outcome.CutOff), new(13, Outcome.Solved), new(40, Outcome.Solved), new(50, Outcome.CutOff),
    ];
    RunDistribution fit = RunDistribution.Fit(runs);
    (double cutoff, double cost) = fit.BestCutoff()!.Value;
    Show("fit", fit.Count, fit.SolvedCount, fit.CutOffCount, fit.FailedCount, fit.IsComplete, fit.Longest, cutoff,
        $"{cost:F4} {fit.SolvedBy(5):F4} {fit.RunningAfter(5):F4} {fit.MeanCost(5):F4} {fit.ExpectedCost(13, 10):F4}",
        fit.FailedBy(5), fit.Quantile(0.5));

    Run[] humps =
        [.. Enumerable.Range(0, 200).Select(i => new Run(i % 2 == 0 ? 1 + (i % 5) : 900 + i, Outcome.Solved))];
    Advice advice = Advice.For([RunDistribution.Fit(humps)], CostUnit.Steps, overhead: 1);
    Show("advice", advice.Verdict, advice.Best?.Cutoff, advice.Recommended?.Cutoff < 900, advice.Gain?.Low > 10,
        advice.IsBound, advice.UncutCost > 400);

    var recording = new Recording(CostUnit.Steps);
    recording.Add("humps", humps);
    var replay = new Replay(recording) { Overhead = 1, Repeats = 200, Seed = 2 };
    ReplayScore best = replay.Play(replay.BestFixed());
    Show("replay", best.MeanCost < replay.Play(Policy.None).MeanCost / 10, best.GivenUp, best.BeyondRecord,
        best.MeanAttempts > 1, best.Margin > 0, replay.PlayBestForEach().MeanCost < 20);
}

static void Records()
{
    using (var history = new SqliteHistory("history.db", Console.WriteLine))
    using (RunLogWriter writer = RunLogWriter.Append("runs.csv"))
    {
        Restart.Run<string>(Walk, new()
        {
            Policy = Policy.Fixed(40), CountSteps = true, Seed = 5, History = history, Family = "walk",
            OnRun = writer.Write,
        });
        RunLog recalled = RunLog.Of(history.Recall("walk", CostUnit.Steps, 1000), CostUnit.Steps);
        Show("history", recalled.Groups.Sum(group => group.Runs.Length), Path.GetFileName(history.Path));
    }

    using FileStream file = File.OpenRead("runs.csv");
    RunLog log = RunLog.Read(file, "runs.csv");
    Show("log", log.Unit.Name, log.Groups[0].Runs.Length, log.Groups[0].Runs.Span[^1].Outcome, log.Warnings.Count);

    var table =
        new LogOptions { CostColumn = "took", Unit = "ms", DecimalMark = ',', Cutoff = TimeSpan.FromSeconds(2) };
    log = RunLog.Read(Text("solver;took\nz3;1,5\nz3;2500\n"), "table.csv", table);
    Show("table", log.Groups[0].Instance == RunLog.DefaultInstance, log.Groups[0].Solver,
        log.Groups[0].Runs.Span[0].Cost, log.Groups[0].Runs.Span[1].Outcome);

    var memory = new MemoryHistory(runsPerFamily: 10);
    memory.Add(new CallIdentity("f", "i", "c", CostUnit.Steps), new Run(4, Outcome.Failed) { Seed = 9, Limit = 8 });
    Show("memory", memory.Recall("f", CostUnit.Steps, 5)[0].Run.Seed);
}

static void Trees()
{
    var tree = new TreeEstimator();
    var probes = new KnuthEstimator();
    probes.Branch();
    probes.Branch();
    probes.Leaf();
    tree.Branch();
    tree.Branch();
    tree.Leaf();
    tree.Leaf();
    TreeEstimate? estimate = tree.Estimate(probes);
    Show("tree", tree.Nodes, tree.Leaves, probes.Probes, $"{probes.Size?.Value:F1} {estimate?.Weighted.Value:F1}",
        $"{estimate?.Recursive.Value:F1}", estimate?.IsFinished, estimate?.Low.Value <= estimate?.High.Value);

    var gauge = new TreeGauge();
    Restart.Run(new LookaheadSearch(Formulas.Pigeonhole(7)), new() { Policy = Policy.None, Gauge = gauge });
    Show("gauge", gauge.Latest is null or { Nodes: > 0 });
}

static void Sat()
{
    var solver = new SatSolver(seed: 2) { Policy = Policy.Glue };
    int rain = solver.NewVariable(), wet = solver.NewVariable();
    solver.AddClause(-rain, wet);
    Show("incremental", solver.Solve([rain, -wet]).IsSatisfiable, solver.FailedAssumptions.Count,
        solver.TrySolve(1000, [rain])?.IsTrue(wet), solver.VariableCount);

    Formula random = Formulas.RandomKSat(3, 60, 180, seed: 1);
    using var written = new MemoryStream();
    Dimacs.Write(random, written, "a comment");
    Formula read = Dimacs.Read(new MemoryStream(written.ToArray()), "random.cnf");
    Show("formula", read.VariableCount, read.ClauseCount, read.LiteralCount, string.Join(',', read[0].ToArray()));
    Show("lookahead", read.IsSatisfiedBy(Restart.Run(new LookaheadSearch(read, new() { Noise = 30 })).Value));

    using var proof = new MemoryStream();
    var search =
        new CdclSearch(Formulas.Pigeonhole(5), new() { Jobs = 2, Proof = proof, ProofFormat = ProofFormat.Text });
    Show("cdcl", Restart.Run(search, new() { Policy = Policy.Glue, Jobs = 2 }).Value.IsSatisfiable, search.Unit.Name);
    Formula built = new FormulaBuilder().AddClause(1, -2).AddClause(2).Build();
    Show("checker", built.IsSatisfiedBy(SatAnswer.Satisfiable([true, true])), Formulas.Adder(1, 3).ClauseCount > 0);
}

static async Task Constraints()
{
    var model = new Model();
    IntVar a = model.NewInt(0, 9), b = model.NewInt([1, 3, 5]), c = model.NewInt(0, 9);
    BoolVar flag = model.NewBool();
    model.AllDifferent(a, b, c);
    model.Disjunctive((a, 2), (b, 2));
    model.Cumulative(2, (a, 1, 1), (c, 1, 2));
    model.Require((2 * a) - c <= 7, when: !flag);
    model.Require(model.Holds(a > b) == flag);
    model.RequireAny(model.Remainder(a, 2) == 1, model.Quotient(c, 3) >= 2);
    model.Table([b, model.Element([4, 5, 6, 7, 8, 9], b)], [[1, 5], [3, 7]]);
    IntExpr worth = IntExpr.Sum(model.Product(a, b), model.Abs(-c), model.Min(a, c), model.Max(b, c));
    model.Maximize(worth);
    ModelResult best = await model.SolveAsync(new() { Seed = 1 });
    Show("optimum", best.IsComplete, best.Solution?[worth], best.Solution?[a], best.Solution?[flag], best.MasterSeed);

    var tours = new Model();
    IntVar[] next = [.. Enumerable.Range(0, 4).Select(_ => tours.NewInt(0, 3))];
    IntVar[] before = [.. Enumerable.Range(0, 4).Select(_ => tours.NewInt(0, 3))];
    tours.Circuit(next);
    tours.Inverse(next, before);
    tours.Cardinality(next, (0, 1));
    tours.Regular(next, new[,] { { 0, 0, 0, 0 } }, [0]);
    int seen = 0;
    var all =
        new ConstraintOptions { Engine = ConstraintEngine.Backtrack, Branching = Branching.FirstFail, MaxSolutions = 99 };
    Show("circuits", tours.Solve(options: all, onSolution: _ => seen++).SolutionCount, seen);

    Quasigroup square = Quasigroup.WithHoles(8, 30, seed: 1);
    var games = new RoundRobin(6);
    Show("papers", string.Concat(square.Cells.Take(8)), square.IsCompletedBy(Restart.Run(square.CreateSearch()).Value),
        square.ToFormula().ClauseCount > 0, games.IsTimetable(Restart.Run(games.CreateSearch()).Value));
}

static void PlansAndTours()
{
    PddlText text = PddlText.Blocks(4, seed: 1);
    PlanningProblem problem = Pddl.Read(Text(text.Domain), "domain.pddl", Text(text.Problem), "problem.pddl");
    var planner = new PlanSearch(problem);
    Plan plan = Restart.Run(planner).Value;
    Show("plan", plan.Exists, problem.FindFault(plan.Actions) is null, plan.Horizon >= planner.FewestSteps,
        problem.FindFault([new PlanAction("fly", [])]) is null, planner.FormulaAt(plan.Horizon).ClauseCount > 0);
    var looking =
        new PlanSearch(PddlText.Logistics(2, 2, 2, 1, seed: 1).Read(), formula => new LookaheadSearch(formula));
    Show("logistics", Restart.Run(looking).Value.Exists);

    const string Triangle =
        "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n";
    TourProblem[] problems =
    [
        TourProblem.Random(20, seed: 1), TourProblem.FromPoints((0, 0), (3, 4), (3, 0), (0, 4)),
        TourProblem.FromDistances(5, (from, to) => Math.Abs(from - to)), Tsplib.Read(Text(Triangle), "triangle.tsp"),
    ];
    foreach (TourProblem cities in problems)
    {
        var search = new TourSearch(cities);
        Tour tour = Restart.Run(search, new() { Policy = Policy.None }).Value;
        Show("tour", cities.CityCount, cities.Distance(0, 1), tour.Cities.Count, search.Best.Length, search.LowerBound);
    }
}

static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));

/// <summary>A search of the user's own, which any run of 20 moves solves.</summary>
internal sealed class Threshold : ISearch<double>, IRunner<double>
{
    public CostUnit Unit => new("moves");

    public IRunner<double> CreateRunner(int solver) => this;

    public ValueTask<Ending<double>> RunAsync(Trial trial, CancellationToken stop) => ValueTask.FromResult(
        trial.Cutoff >= 20 ? new Ending<double>(Outcome.Solved, 20, trial.Cutoff) : new(Outcome.CutOff, trial.Cutoff));

    public void Dispose()
    {
    }
}

/// <summary>A policy of the user's own.</summary>
internal sealed class Tripling : Policy
{
    public override Scheduler Start(PolicyContext context) => new Call(context);

    private sealed class Call(PolicyContext context) : Scheduler
    {
        private double _cutoff = 1;

        public override Step Next(int job) => new(_cutoff);

        public override void Observe(int job, in Run run) => _cutoff = 3 * run.Limit;

        public override void Finish() =>
            context.History?.WriteState(context.Call.Family, context.Search.Unit, "seen", $"{_cutoff}");
    }
}

/// <summary>A history of the user's own.</summary>
internal sealed class ListHistory : IHistory
{
    private readonly Dictionary<string, string> _states = [];

    public List<PastRun> Runs { get; } = [];

    public void Add(CallIdentity call, in Run run) => Runs.Add(new(call, run));

    public IReadOnlyList<PastRun> Recall(string family, CostUnit unit, int maxRuns) => Runs;

    public string? ReadState(string family, CostUnit unit, string key) => _states.GetValueOrDefault(key);

    public void WriteState(string family, CostUnit unit, string key, string state) => _states[key] = state;
}
