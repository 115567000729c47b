using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Cli.Files;
using Tailcut.Cli.SatEngines;
using Tailcut.Cli.Terminal;
using Tailcut.Records;
using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead;

namespace Tailcut.Cli.Solving;

/// <summary><c>solve</c> on a PDDL domain and problem, with the planning competition's output.</summary>
internal sealed class PlanningCall(Call call, ParseResult arguments, FormulaOptions flags)
{
    private const int GaveUp = 1;

    public int Solve(string domain, string problem)
    {
        LookaheadOptions noise = flags.Noise.Read(arguments);
        string engine = ChooseEngine(hasNoise: noise != new LookaheadOptions());
        ISearch<SatAnswer> SearchOf(Formula formula) =>
            engine == SatEngine.Cdcl ? new CdclSearch(formula) : new LookaheadSearch(formula, noise);

        PlanSearch? search = call.Prepare(() => new PlanSearch(ProblemFiles.ReadPlanning(domain, problem), SearchOf));
        RestartResult<Plan>? result = search is null ? null : call.Execute(
            search,
            Options(engine, noise, domain, problem),
            () => $"a plan needs at least {Words.Count(search.FewestSteps, "parallel step")}");
        Plan? plan = result is { IsSolved: true } ? result.Value : null;
        if (plan is not null && !call.JsonTakesOutput)
        {
            Print(plan);
        }

        call.WriteJson(
            plan is { Exists: false } ? "unsatisfiable" : result is null ? "timeout" : Call.StatusOf(result),
            engine == SatEngine.Cdcl ? CostUnit.Conflicts : CostUnit.Backtracks,
            json => WriteFields(json, engine, plan));
        if (plan is null && search is { FewestSteps: > 0 })
        {
            Messages.Note($"no plan has fewer than {Words.Count(search.FewestSteps, "parallel step")}");
        }

        string found = plan is { Exists: true } ? $"a plan of {Words.Count(plan.Actions.Count, "action")}" : "no plan exists";
        call.Conclude(result, found, engine);
        return plan is not null ? ExitCode.Success : result?.Status == RestartStatus.Failed ? GaveUp : ExitCode.OutOfTime;
    }

    private static void Print(Plan plan)
    {
        using StreamWriter output = OutputFile.StandardText();
        foreach (PlanAction action in plan.Actions)
        {
            output.WriteLine(action);
        }

        output.WriteLine(plan.Exists ? $"; cost = {plan.Actions.Count} (unit cost)" : "; no plan exists");
    }

    private static void WriteFields(System.Text.Json.Utf8JsonWriter json, string engine, Plan? plan)
    {
        json.WriteString("engine", engine);
        if (plan is not { Exists: true })
        {
            json.WriteNull("horizon");
            json.WriteNull("plan");
            return;
        }

        json.WriteNumber("horizon", plan.Horizon);
        json.WriteStartArray("plan");
        foreach (PlanAction action in plan.Actions)
        {
            json.WriteStringValue(action.ToString());
        }

        json.WriteEndArray();
    }

    private string ChooseEngine(bool hasNoise)
    {
        if (flags.Engines.WantsProof(arguments) || Portfolio.Members(arguments).Count > 0)
        {
            throw new InputException(
                "--proof and --solver apply to one formula. 'tailcut generate horizon' writes the one for a number of "
                + "steps.");
        }

        string? named = flags.Engines.Engine(arguments);
        return hasNoise && named == SatEngine.Cdcl
            ? throw new InputException(
                "--noise, --noise-rank and --deterministic belong to the lookahead engine. Leave them out, or "
                + "--engine cdcl.")
            : named ?? (hasNoise ? SatEngine.Lookahead : SatEngine.Cdcl);
    }

    private RestartOptions Options(string engine, LookaheadOptions noise, string domain, string problem)
    {
        RestartOptions options =
            call.Options(() => Lineage.OfFiles($"plan-{engine}", domain, problem), InputFile.NameOf(problem));
        return noise.IsDeterministic && options.Policy == Policy.Auto ? options with { Policy = Policy.None } : options;
    }
}
