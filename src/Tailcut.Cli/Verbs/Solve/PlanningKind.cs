using System.CommandLine;
using System.Text.Json;
using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>A PDDL domain and problem, with the planning competition's output.</summary>
internal sealed class PlanningKind : ProblemKind
{
    public override string Description => "a PDDL domain and problem";

    public override IReadOnlyList<string> Extensions => [".pddl"];

    public override IReadOnlyList<string> Engines => [SatEngine.Lookahead, SatEngine.Cdcl];

    public override IReadOnlyList<Option> Options => NoiseOptions.All;

    public override Problem Open(ProblemRequest request)
    {
        string engine = request is { HasNoise: true, Engine: SatEngine.Cdcl }
            ? throw NoiseOptions.ClashWith("--engine cdcl")
            : request.Engine ?? (request.HasNoise ? SatEngine.Lookahead : SatEngine.Cdcl);
        ISearch<SatAnswer> SearchOf(Formula formula) =>
            engine == SatEngine.Cdcl ? new CdclSearch(formula) : new LookaheadSearch(formula, request.Noise);

        PlanningProblem problem = ProblemFiles.ReadPlanning(request.Files[0], request.Files[1]);
        return new Planning(request, engine, new PlanSearch(problem, SearchOf));
    }

    public override SolveReport Unopened() => new(ExitCode.OutOfTime) { Fields = json => WriteFields(json, null) };

    private static void Print(TextWriter output, Plan plan)
    {
        foreach (PlanAction action in plan.Actions)
        {
            output.WriteLine(action);
        }

        output.WriteLine(plan.Exists ? $"; cost = {plan.Actions.Count} (unit cost)" : "; no plan exists");
    }

    private static void WriteFields(Utf8JsonWriter json, Plan? plan)
    {
        plan = plan is { Exists: true } ? plan : null;
        json.WriteNumberOrNull("horizon", plan?.Horizon);
        json.WriteStrings("plan", plan?.Actions.Select(action => action.ToString()));
    }

    private sealed class Planning(ProblemRequest request, string engine, PlanSearch search)
        : Problem<Plan>(request, engine, search)
    {
        public override string Family => $"plan-{Engine}";

        private string FewestSteps => Words.Count(search.FewestSteps, "parallel step");

        public override string Status() => $"a plan needs at least {FewestSteps}";

        public override SolveReport Report(Plan? answer) => new(answer is null ? ExitCode.OutOfTime : ExitCode.Success)
        {
            IsUnsatisfiable = answer is { Exists: false },
            Summary = answer switch
            {
                null => search.FewestSteps > 0 ? $"no plan has fewer than {FewestSteps}" : null,
                { Exists: true } => $"a plan of {Words.Count(answer.Actions.Count, "action")}",
                _ => "no plan exists",
            },
            Print = answer is null ? null : output => Print(output, answer),
            Fields = json => WriteFields(json, answer),
        };
    }
}
