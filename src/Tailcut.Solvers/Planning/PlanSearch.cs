using Tailcut.Solvers.Planning.Encoding;
using Tailcut.Solvers.Planning.Grounding;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Planning;

/// <summary>
/// Planning as satisfiability, for one call. Its runs go to the formulas of several horizons in turn, so one policy
/// restarts them all, and what it learns at one horizon serves the next. A plan need not be the shortest.
/// </summary>
public sealed class PlanSearch : ISearch<Plan>
{
    private readonly PlanningProblem _problem;
    private readonly Lock _gate = new();

    /// <summary>Grounds the problem and builds its planning graph.</summary>
    /// <param name="problem">What to plan.</param>
    /// <param name="engine">Makes the search for one horizon's formula; by default a <see cref="CdclSearch"/>.</param>
    /// <param name="cancellation">Stops this preparation.</param>
    /// <exception cref="InputException">The problem is too large.</exception>
    public PlanSearch(
        PlanningProblem problem, Func<Formula, ISearch<SatAnswer>>? engine = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        _problem = problem;
        Engine = engine ?? (formula => new CdclSearch(formula));
        Encoder = new Encoder(problem, cancellation);
        ISearch kind = Engine(new FormulaBuilder().Build());
        (Unit, Features, EngineCanResume) = (kind.Unit, kind.Features, kind.CanResume);
        FewestSteps = Encoder.Graph.GoalLevel;
    }

    /// <inheritdoc/>
    public CostUnit Unit { get; }

    /// <inheritdoc/>
    public IReadOnlyList<string> Features { get; }

    /// <inheritdoc/>
    public bool RunsAreIndependent => false;

    /// <summary>
    /// No plan has fewer parallel steps, as far as has been proved; <see cref="int.MaxValue"/> if there is none.
    /// </summary>
    public int FewestSteps { get; private set; }

    internal Encoder Encoder { get; }

    internal bool EngineCanResume { get; }

    internal Func<Formula, ISearch<SatAnswer>> Engine { get; }

    /// <summary>A formula that is satisfiable just if there is a plan of at most this many parallel steps.</summary>
    /// <exception cref="InputException">The formula would be too large.</exception>
    public Formula FormulaAt(int horizon)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(horizon);
        return horizon <= Encoder.LongestHorizon
            ? new StepEncoding(Encoder, horizon, CancellationToken.None).Formula
            : throw new InputException(
                $"That formula would be too large. The longest horizon for this problem is {Encoder.LongestHorizon}.");
    }

    /// <inheritdoc/>
    public IRunner<Plan> CreateRunner(int solver) => new HorizonRunner(this);

    internal Plan Refute(int horizon)
    {
        lock (_gate)
        {
            // A shortest plan passes no state twice.
            bool coversAllStates = horizon + 1 >= Math.Pow(2, Encoder.Task.FactCount);
            FewestSteps = coversAllStates ? PlanningGraph.Never : Math.Max(FewestSteps, horizon + 1);
            return Plan.None;
        }
    }

    internal Plan CheckedPlan(List<Operator> operators, int horizon)
    {
        PlanAction[] actions = [.. PlanTrimmer.Trim(Encoder.Task, operators).Select(Named)];
        var checker = new PlanChecker(_problem);
        return checker.FindFault(actions) is { } fault
            ? throw new InvalidOperationException($"The planner's plan is wrong. {fault}")
            : new Plan(actions, horizon) { Cost = checker.Cost, HasActionCosts = _problem.InitialCost is not null };
    }

    private PlanAction Named(Operator op) =>
        new(op.Schema.Name, Array.ConvertAll(op.Arguments, argument => _problem.Objects[argument]));
}
