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

    // Up to this cost a call is like those in the history, and the ladders get nothing.
    private readonly double _usualCost;
    private readonly double _longestKnown;

    // The plan in force: its step, that step's mean cost, and how much more may be spent on it.
    private Step _plan;
    private double _planCost;
    private double _planBudget;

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
            _usualCost += _beliefs[solver].Memory.UsualCost(Call.Overhead);
            _longestKnown = Math.Max(_longestKnown, _beliefs[solver].Memory.Longest + Call.Overhead);
        }

        Explainer = context.Explain is null ? null : new Explainer(context);
        Explainer?.Introduce(Updated(0), IsTrivial);
    }

    public CallState Call { get; }

    public CostGrid Grid { get; }

    public Explainer? Explainer { get; }

    /// <summary>Whether the history leaves so little doubt that an attempt with no cutoff would be wasted.</summary>
    public bool IsSureOfRestarts => KnownCalls >= CallsToBeSure && Updated(0).ChanceThatRestartsHelp() > SureChance;

    private int KnownCalls => _beliefs[0].Memory.Calls.Count;

    /// <summary>Whether no timed run has yet lasted until the shortest cutoff. Planning would only delay it.</summary>
    private bool IsTrivial => _context is { Call.Unit.IsWhole: false, Expected: null } && Call.Spent == 0
        && _beliefs.Length == 1 && _longestKnown < _beliefs[0].Shortest;

    /// <summary>The next run, where all that a cut run has done is lost.</summary>
    public Step NextFresh()
    {
        if (IsTrivial)
        {
            return new Step(Math.Max(_beliefs[0].Shortest, MaxCutoffRatio * _longestKnown));
        }

        if (_planBudget <= 0)
        {
            double longest = KnownCalls == 0
                ? double.PositiveInfinity
                : MaxCutoffRatio * Math.Max(Call.Spent, Math.Max(_longestKnown, _context.Expected ?? 0));
            (int solver, Prospect best) = BestOf(Updated(0).LeastRegret(longest), other => other.LeastRegret(longest));
            bool isFirst = _plan.Cutoff == 0;
            Adopt(solver, best);
            if (isFirst && Call.Spent == 0)
            {
                ConsiderExploring(best);
            }
        }

        return Take(FromLadder() ?? FromPlan());
    }

    /// <summary>The next run to make beside a suspended one; null if going on with that is more promising.</summary>
    public Step? ProposeBeside(double progress)
    {
        if (FromLadder() is { } owed)
        {
            return owed;
        }

        if (_planBudget <= 0)
        {
            int passed = Math.Max(0, Grid.LastPassed(progress));
            (Prospect resumed, Prospect fresh) = Updated(0).BestRates(passed);
            (int solver, Prospect best) = BestOf(fresh, other => other.BestRate(passed));
            if (resumed.Rate >= best.Rate * (KnownCalls == 0 ? ShortRunBias : 1))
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

    public void Finish()
    {
        if (Call.LongRuns is [{ Suspended: { } run }])
        {
            Learn(0, run);
        }

        Array.ForEach(_beliefs, belief => belief.Memory.Save(belief.Runs));
    }

    private (int Solver, Prospect Best) BestOf(Prospect ofFirst, Func<Belief, Prospect> ofOther)
    {
        (int solver, Prospect best) = (0, ofFirst);
        for (int other = 1; other < _beliefs.Length; other++)
        {
            Prospect prospect = ofOther(Updated(other));
            (solver, best) = prospect.Rate > best.Rate ? (other, prospect) : (solver, best);
        }

        return (solver, best);
    }

    private Step? FromLadder()
    {
        double share = LadderShare / (1 + KnownCalls / LadderHalfLife);
        double allowance = share * (Call.Spent - _usualCost) / _ladders.Length;

        // A suspended run takes half of the effort already.
        allowance /= Call.LongRuns is [{ Suspended: not null }, ..] ? 2 : 1;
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

    /// <summary>Where most runs are cut, a call's first run may be a long one instead.</summary>
    private void ConsiderExploring(in Prospect usual)
    {
        IReadOnlyList<PastCall> calls = _beliefs[_plan.Solver].Memory.Calls;
        if (usual.Chance < 0.5 && calls.Count >= CallsBeforeExploring
            && Exploration.Cutoff(Grid, calls, usual) is { } cutoff)
        {
            _plan = _plan with { Cutoff = cutoff };
            Explainer?.Explores(cutoff);
        }
    }

    private Belief Updated(int solver)
    {
        _underWay.Clear();
        foreach (Step step in Call.Steps)
        {
            if (step is { Cutoff: > 0 and < double.PositiveInfinity, Slot: 0 } && step.Solver == solver)
            {
                _underWay.Add(Grid.BinOf(step.Cutoff));
            }
        }

        _beliefs[solver].Update(CollectionsMarshal.AsSpan(_underWay), Call.Overhead);
        return _beliefs[solver];
    }
}
