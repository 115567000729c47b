using System.Globalization;
using System.Text.Json;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>Says what the search of a FlatZinc model has found.</summary>
internal sealed class FlatZincReport(
    ProblemFile file, FlatZincModel model, ConstraintSolver solver, FlatZincOutput output)
{
    public static SolveReport Unopened => new()
    {
        Print = text => text.WriteLine(FlatZincOutput.Unknown),
        Fields = json => WriteFields(json, null, null, isComplete: false),
    };

    private SolutionPool Solutions => solver.Solutions;

    public string? Status() => Solutions.Value is { } best ? $"best {best}{DescribeBound()}"
        : solver.SolutionCount > 0 ? Words.Count(solver.SolutionCount, "solution")
        : null;

    public SolveReport Of(ConstraintAnswer? answer)
    {
        bool isComplete = answer is { IsComplete: true, Unbounded: null };
        if (answer?.Unbounded is { } open)
        {
            ExplainLimit(open);
        }

        return new SolveReport
        {
            IsUnsatisfiable = isComplete && solver.Best is null,
            Loss = model.Statement.Objective is null ? -solver.SolutionCount
                : solver.Best is null ? null
                : Solutions.BestCost,
            Summary = !isComplete ? Status()
                : solver.Best is null ? "unsatisfiable"
                : Solutions.Value is { } best ? $"optimum {best}"
                : $"{Status()} in all",
            Print = text => output.Finish(text, solver, isComplete),
            Fields = json => WriteFields(json, model, Solutions, isComplete),
        };
    }

    private static void WriteWhole(Utf8JsonWriter json, string name, long? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value?.ToString(CultureInfo.InvariantCulture) ?? "null");
    }

    private static void WriteFields(Utf8JsonWriter json, FlatZincModel? model, SolutionPool? found, bool isComplete)
    {
        json.WriteNumber("solutions", found?.Count ?? 0);
        json.WriteBoolean("complete", isComplete);
        WriteWhole(json, "objective", found?.Value);
        WriteWhole(json, "bound", isComplete ? found?.Value : found?.Bound);
        json.WriteNumberOrNull("gap", found?.Gap);
        json.WritePropertyName("solution");
        if (model is null || found?.Best is not { } values)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        foreach (Output output in model.Outputs)
        {
            output.Write(json, model.Statement, values);
        }

        json.WriteEndObject();
    }

    private string DescribeBound() =>
        (Solutions.Bound, Solutions.Gap) is ({ } bound, { } gap) ? $", bound {bound}, {GapWords.Of(gap)}" : "";

    private void ExplainLimit(Var open)
    {
        string name = model.Outputs.FirstOrDefault(shown => shown.Vars.Contains(open))?.Name ?? "a variable";
        string cause = $"{name} may pass ±{Domain.Limit:N0}, the limit of the search. Give it bounds within that.";
        if (solver.Best is null)
        {
            throw new InputException(file.Name, $"No solution was found, but {cause}");
        }

        file.Warn($"There may be other or better solutions, since {cause}");
    }
}
