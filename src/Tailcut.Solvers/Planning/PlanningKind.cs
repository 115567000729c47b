using Tailcut.Solvers.Problems;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Planning;

/// <summary>A PDDL domain and problem, with the planning competition's output.</summary>
internal sealed class PlanningKind()
    : ProblemKind("a PDDL domain and problem", [".pddl"], [EngineNames.Lookahead, EngineNames.Cdcl])
{
    public override SolveReport Unopened => Report(null, fewestSteps: 0);

    public static PlanningProblem Read(ProblemFile domain, ProblemFile problem)
    {
        using Stream domainText = domain.Open(), problemText = problem.Open();
        return Pddl.Read(domainText, domain.Name, problemText, problem.Name, problem.Warn);
    }

    public override Problem Open(ProblemRequest request)
    {
        string engine = request is { HasNoise: true, Engine: EngineNames.Cdcl }
            ? throw EngineSelector.NoiseClash("--engine cdcl")
            : request.Engine ?? (request.HasNoise ? EngineNames.Lookahead : EngineNames.Cdcl);
        var search = new PlanSearch(Read(request.Files[0], request.Files[1]), formula =>
            engine == EngineNames.Cdcl ? new CdclSearch(formula) : new LookaheadSearch(formula, request.Noise));
        return Problem.Of(request, engine, search, plan => Report(plan, search.FewestSteps)) with
        {
            Family = $"plan-{engine}",
            Status = () => $"a plan needs at least {Steps(search.FewestSteps)}",
        };
    }

    private static string CostOf(Plan plan) => FormattableString.Invariant($"{plan.Cost:0.############}");

    private static string Steps(int count) => Words.Count(count, "parallel step");

    private static SolveReport Report(Plan? answer, int fewestSteps) => new(answer is null ? null : 0)
    {
        IsUnsatisfiable = answer is { Exists: false },
        Summary = answer switch
        {
            null => fewestSteps > 0 ? $"no plan has fewer than {Steps(fewestSteps)}" : null,
            { HasActionCosts: true } =>
                $"a plan of {Words.Count(answer.Actions.Count, "action")} that costs {CostOf(answer)}",
            { Exists: true } => $"a plan of {Words.Count(answer.Actions.Count, "action")}",
            _ => "no plan exists",
        },
        Print = answer is null ? null : output => Print(output, answer),
        Fields = json =>
        {
            Plan? plan = answer is { Exists: true } ? answer : null;
            json.WriteNumberOrNull("horizon", plan?.Horizon);
            json.WriteStrings("plan", plan?.Actions.Select(action => action.ToString()));
            json.WriteNumberOrNull("plan_cost", (double?)plan?.Cost);
        },
    };

    private static void Print(TextWriter output, Plan plan)
    {
        foreach (PlanAction action in plan.Actions)
        {
            output.WriteLine(action);
        }

        string kind = plan.HasActionCosts ? "general" : "unit";
        output.WriteLine(plan.Exists ? $"; cost = {CostOf(plan)} ({kind} cost)" : "; no plan exists");
    }
}
