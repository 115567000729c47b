using Tailcut.Solvers.Constraints;

namespace Tailcut.Bench.Papers.Gomes;

/// <summary>
/// The paper's search for a round-robin timetable: a variable for each side of each game, and first-fail with ties
/// broken at random or in order. <see cref="RoundRobin"/> has a far quicker model, which is not the paper's.
/// </summary>
internal sealed class TimetableSearch : ISearch<bool>, IRunner<bool>
{
    private readonly Model _model = new();
    private readonly RoundRobin _problem;
    private readonly ConstraintOptions _options;
    private readonly IntVar[] _played;

    public TimetableSearch(int teams, bool isDeterministic)
    {
        _problem = new RoundRobin(teams);
        _options = new ConstraintOptions
        {
            Engine = ConstraintEngine.Backtrack,
            Branching = Branching.FirstFail,
            IsDeterministic = isDeterministic,
        };

        // The first week is 1–2, 3–4 and so on. An extra one has each team exactly twice in each period.
        int[] all = [.. Enumerable.Range(1, teams)];
        IntVar[][] weeks = [.. all.Select(week =>
            Array.ConvertAll(all, team => week == 1 ? _model.NewInt(team, team) : _model.NewInt(1, teams)))];
        _played = [.. weeks[..^1].SelectMany(week => week)];
        int[][] pairs = [.. all.SelectMany(one => all[one..], (one, other) => (one, other))
            .Select((pair, game) => new[] { pair.one, pair.other, game })];
        IntVar[] games = Array.ConvertAll(pairs, _ => _model.NewInt(0, pairs.Length - 1));
        foreach ((IntVar[] sides, IntVar game) in _played.Chunk(2).Zip(games))
        {
            _model.Table([.. sides, game], pairs);
        }

        Share(games, 0, games.Length, times: 1);
        Array.ForEach(weeks, week => Share(week, 1, teams, times: 1));
        for (int side = 0; side < teams; side += 2)
        {
            _model.Require(weeks[^1][side] < weeks[^1][side + 1]);
            Share(weeks.SelectMany(week => week[side..(side + 2)]), 1, teams, times: 2);
        }
    }

    public CostUnit Unit => CostUnit.Backtracks;

    /// <summary>A rule of thumb: a descent takes about one node for each game, and a backtrack two.</summary>
    public double Overhead => _played.Length / 4;

    public IRunner<bool> CreateRunner(int solver) => this;

    public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
    {
        Run made = default;
        var once = new RestartOptions
        {
            Policy = new OneStep(new Step(trial.Cutoff) { Watcher = trial.Watcher }),
            Seed = trial.Seed,
            MaxAttempts = 1,
            OnRun = (_, run) => made = run,
        };
        return _model.Solve(once, _options, cancellation: stop).Solution is { } solution && !Holds(solution)
            ? throw new InvalidOperationException("The model's solution is no timetable.")
            : new(new Ending<bool>(made.Outcome, made.Cost));
    }

    public void Dispose()
    {
    }

    /// <summary>Each number of a range is taken so many times. This prunes more than AllDifferent.</summary>
    private void Share(IEnumerable<IntVar> variables, int first, int count, int times) =>
        _model.Cardinality(variables, Enumerable.Range(first, count).Select(number => (number, (IntExpr)times)));

    private bool Holds(Solution solution) => _problem.IsTimetable([.. _played.Select(side => solution[side])
        .Chunk(_problem.Teams)
        .SelectMany(week => Enumerable.Range(1, week.Length).Select(team => (Array.IndexOf(week, team) + 2) / 2))]);

    /// <summary>Hands the trial's cutoff and watcher on to the model's own search.</summary>
    private sealed class OneStep(Step step) : Policy
    {
        public override Scheduler Start(PolicyContext context) => new Always(step);

        private sealed class Always(Step step) : Scheduler
        {
            public override Step Next(int job) => step;
        }
    }
}
