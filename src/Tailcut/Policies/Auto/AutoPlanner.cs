using System.Runtime.InteropServices;
using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// Chooses the solver and cutoff of each fresh run of a call: from the <see cref="Belief"/> about each solver, unless
/// its <see cref="Ladder"/> is owed a run.
/// </summary>
internal sealed class AutoPlanner
{
    private readonly PolicyContext _context;
    private readonly Belief[] _beliefs;
    private readonly Ladder[] _ladders;
    private readonly List<int> _underWay = [];

    // The plan in force: its step, that step's mean cost, and how much more may be spent on it.
    private Step _plan;
    private double _planCost;
    private double _planBudget;
    private bool _hasExperimented;

    public AutoPlanner(PolicyContext context)
    {
        IReadOnlyList<string> solvers = context.Search.Solvers;
        (_context, Call, Grid) = (context, new CallState(context), CostGrid.Of(context.Call.Unit));
        _beliefs = new Belief[Math.Max(1, solvers.Count)];
        _ladders = new Ladder[_beliefs.Length];
        for (int solver = 0; solver < _beliefs.Length; solver++)
        {
            _beliefs[solver] = new Belief(context, solvers.Count > 0 ? solvers[solver] : null);
            _ladders[solver] = new Ladder(Math.Max(_beliefs[solver].Shortest, Call.Overhead / 2));
        }

        History = new HistoryTrust(Call, _beliefs, context.Search.NeedsSafeguards, context.Search.AllowsHeadStart);
        Explainer = context.Explain is null ? null : new Explainer(context);
        Explainer?.Introduce(Updated(0), IsTrivial);
    }

    public CallState Call { get; }

    public HistoryTrust History { get; }

    public CostGrid Grid { get; }

    public Explainer? Explainer { get; }

    /// <summary>Whether the history leaves so little doubt that an attempt with no cutoff would be wasted.</summary>
    public bool IsSureOfRestarts =>
        History.Calls >= CallsToBeSure && Updated(0).ChanceThatRestartsHelp() > SureChance;

    public int Solvers => _beliefs.Length;

    /// <summary>How many bins it looks ahead of a suspended run. A timed history may show its very end.</summary>
    private int Horizon => History.Calls > 0 && !_context.Call.Unit.IsWhole ? CostGrid.Bins : ResumingHorizon;

    /// <summary>Whether no timed run has yet lasted until the shortest cutoff. Planning would only delay it.</summary>
    private bool IsTrivial => _context is { Call.Unit.IsWhole: false, Expected: null } && Call.Spent == 0
        && _beliefs.Length == 1 && History.LongestRun < _beliefs[0].Shortest;

    /// <summary>The next run, where all that a cut run has done is lost.</summary>
    public Step NextFresh()
    {
        if (IsTrivial)
        {
            return new Step(Math.Max(_beliefs[0].Shortest, MaxCutoffRatio * History.LongestRun));
        }

        if (_planBudget <= 0)
        {
            double longest = History.Calls == 0
                ? double.PositiveInfinity
                : MaxCutoffRatio * Math.Max(Call.Spent, Math.Max(History.LongestRun, _context.Expected ?? 0));
            (int solver, Prospect best) =
                BestOf(0, Updated(0).LeastRegret(longest), other => other.LeastRegret(longest));
            Adopt(solver, best);
            ConsiderExperiment(best);
        }

        return Take(FromLadder() ?? FromPlan());
    }

    /// <summary>The next run to make beside a suspended one; null if going on with that is more promising.</summary>
    /// <param name="run">The suspended run.</param>
    /// <param name="ladderShare">The least share of the call's cost that the ladders are owed.</param>
    public Step? ProposeBeside(LongRun run, double ladderShare = 0)
    {
        if (FromLadder(ladderShare) is { } owed)
        {
            return owed;
        }

        if (_planBudget <= 0)
        {
            int passed = Math.Max(0, Grid.LastPassed(run.Progress));
            (Prospect resumed, Prospect fresh) = Updated(run.Solver).BestRates(passed, Horizon);
            (int solver, Prospect best) = BestOf(run.Solver, fresh, other => other.BestRate(passed));
            if (resumed.Rate >= best.Rate * (History.Calls == 0 ? ShortRunBias : 1))
            {
                return null;
            }

            Adopt(solver, best);
        }

        return FromPlan();
    }

    /// <summary>Notes that a proposed step is taken.</summary>
    public Step Take(in Step step)
    {
        _ladders[step.Solver].Count(step.Cutoff);
        return step;
    }

    /// <summary>Learns from a run that has ended for good.</summary>
    public void Learn(int solver, in Run run) => _beliefs[solver].Observe(run);

    /// <summary>Ends a long run for good.</summary>
    public void Drop(LongRun run)
    {
        Learn(run.Solver, run.Suspended!.Value);
        Call.Drop(run);
    }

    /// <summary>How far a long run should go for the best rate of success, and that rate.</summary>
    public (double Cutoff, double Rate) BestFor(LongRun run)
    {
        Belief belief = Updated(run.Solver);
        Prospect best = run.Suspended is null
            ? belief.BestRate(CostGrid.Bins - 1)
            : belief.BestRates(Math.Max(0, Grid.LastPassed(run.Progress)), Horizon).Resumed;
        return (Grid[best.Bin], best.Rate);
    }

    public void ForgetIfRefuted()
    {
        if (History.IsRefuted(RefutingMargin))
        {
            Forget();
        }
    }

    /// <summary>From now on, plans as if there were no history.</summary>
    public void Forget()
    {
        if (History.Calls > 0)
        {
            _planBudget = 0;
            History.Forget();
            Array.ForEach(_beliefs, belief => belief.Forget());
            Explainer?.Forgets();
        }
    }

    public void Finish()
    {
        Call.LongRuns.FindAll(run => run.Suspended is not null).ForEach(Drop);
        Array.ForEach(_beliefs, belief => belief.Memory.Save(belief.Runs));
    }

    private (int Solver, Prospect Best) BestOf(int first, Prospect ofFirst, Func<Belief, Prospect> ofOther)
    {
        (int solver, Prospect best) = (first, ofFirst);
        for (int other = 0; other < _beliefs.Length; other++)
        {
            Prospect prospect = other == first ? best : ofOther(Updated(other));
            (solver, best) = prospect.Rate > best.Rate ? (other, prospect) : (solver, best);
        }

        return (solver, best);
    }

    private Step? FromLadder(double leastShare = 0)
    {
        double share = LadderShare / (1 + History.Calls / LadderHalfLife);
        double allowance = share * (Call.Spent - History.UsualCost) / _ladders.Length;

        // A suspended run takes half of the effort already.
        allowance /= Call.LongRuns is [{ Suspended: not null }, ..] ? 2 : 1;
        allowance = Math.Max(allowance, leastShare * Call.Spent / _ladders.Length);
        for (int solver = 0; solver < _ladders.Length; solver++)
        {
            if (_ladders[solver].Due(allowance, Call.Overhead) is { } cutoff)
            {
                return new Step(cutoff) { Solver = solver };
            }
        }

        return null;
    }

    private Step FromPlan()
    {
        _planBudget -= _planCost;
        return _plan;
    }

    private void Adopt(int solver, in Prospect prospect)
    {
        _plan = new Step(Grid[prospect.Bin]) { Solver = solver };
        (_planCost, _planBudget) = (prospect.Cost, ReplanGrowth * Call.Spent);
        Explainer?.Decided(_plan, prospect, Call.Spent);
    }

    /// <summary>Experiments come at the start of a call: one long run, or some short ones.</summary>
    private void ConsiderExperiment(in Prospect usual)
    {
        Belief belief = _beliefs[_plan.Solver];
        if (belief.Memory.Calls.Count == 0 || _hasExperimented || History.Calls == 0)
        {
            return;
        }

        var experiments = new Experiments(Grid, belief.Memory.Calls, belief.Runs, Call.Overhead);
        double usualCost = 1 / usual.Rate, allowance = ExperimentShare * usualCost - Call.Spent;
        bool isShorter = usual.Chance >= 0.5;
        Experiment? found = allowance <= 0 ? null
            : isShorter ? experiments.Shorter(usualCost, belief.Shortest)
            : belief.Memory.Calls.Count >= CallsBeforeLongRuns ? experiments.Longer(usual)
            : null;
        _hasExperimented = found is null || !isShorter;
        if (found is not var (cutoff, runs))
        {
            return;
        }

        Explainer?.Experiments(cutoff, isShorter);
        (_plan, _planCost) = (_plan with { Cutoff = cutoff }, cutoff + Call.Overhead);
        _planBudget = Math.Min((runs - 0.5) * _planCost, allowance);
        if (isShorter && _context is { Search.NeedsSafeguards: true, Jobs: 1 } && _plan.Cutoff >= Call.LongestCut)
        {
            // This input may be far smaller than the others. A longer run comes first, so that it need not wait.
            (_plan, _planBudget) = (_plan with { Cutoff = RunBeforeExperiments * usualCost }, 0);
        }
    }

    private Belief Updated(int solver)
    {
        _underWay.Clear();
        foreach (Step step in Call.Steps)
        {
            if (CallState.IsCuttable(step) && step.Solver == solver)
            {
                _underWay.Add(Grid.BinOf(step.Cutoff));
            }
        }

        _beliefs[solver].Update(CollectionsMarshal.AsSpan(_underWay), Call.Overhead);
        return _beliefs[solver];
    }
}
