using System.Text.Json;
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
        Fields = json => WriteFields(json, null, null, 0, isComplete: false),
    };

    private int? Objective => model.Statement.Objective is { } goal ? solver.Best?[goal.Var.Index] : null;

    public string? Status() => Objective is { } best ? $"best {best}"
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
            Loss = model.Statement.Objective is not { } goal ? -solver.SolutionCount
                : goal.IsMaximum ? -Objective
                : Objective,
            Summary = !isComplete ? Status()
                : solver.Best is null ? "unsatisfiable"
                : Objective is { } best ? $"optimum {best}"
                : $"{Status()} in all",
            Print = text => output.Finish(text, solver, isComplete),
            Fields = json => WriteFields(json, model, solver.Best, solver.SolutionCount, isComplete),
        };
    }

    private static void WriteFields(
        Utf8JsonWriter json, FlatZincModel? model, int[]? values, long count, bool isComplete)
    {
        json.WriteNumber("solutions", count);
        json.WriteBoolean("complete", isComplete);
        json.WriteNumberOrNull("objective", model?.Statement.Objective is { } goal ? values?[goal.Var.Index] : null);
        json.WritePropertyName("solution");
        if (model is null || values is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        foreach (Output output in model.Outputs)
        {
            output.Write(json, values);
        }

        json.WriteEndObject();
    }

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
