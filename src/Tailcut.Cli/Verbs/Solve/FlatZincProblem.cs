using System.Text.Json;
using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Cli;

/// <summary>A FlatZinc model and its search.</summary>
internal sealed class FlatZincProblem : Problem<ConstraintAnswer>
{
    private readonly ConstraintOptions _options;
    private readonly FlatZincModel _model;
    private readonly FlatZincOutput _output;
    private readonly ConstraintSolver _solver;

    public FlatZincProblem(
        ProblemRequest request, ConstraintOptions options, FlatZincModel model, FlatZincOutput output)
        : this(request, options, new ConstraintSolver(model.Statement, options, output.OnSolution), model, output)
    {
    }

    private FlatZincProblem(
        ProblemRequest request, ConstraintOptions options, ConstraintSolver solver, FlatZincModel model,
        FlatZincOutput output)
        : base(request, ConstraintKind.NameOf(options), solver.Search) =>
        (_options, _solver, _model, _output) = (options, solver, model, output);

    public override string Family => base.Family + ConstraintKind.Suffix(_options);

    public override Policy? DefaultPolicy => FollowsRestarts ? PolicyOf(_model.Restarts!) : _solver.DefaultPolicy;

    // A search that repeats its tree has no use for restarts, and under a constant cutoff would never end.
    private bool FollowsRestarts => _model.Restarts is not null && _options is { IgnoresOrder: false, Branching: null }
        && (_solver.DefaultPolicy != Policy.None || _options.Engine == ConstraintEngine.Cdcl);

    private int? Objective => _model.Statement.Objective is { } goal ? _solver.Best?[goal.Var.Index] : null;

    public static void WriteFields(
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

    public override string? Status() => Objective is { } best ? $"best {best}"
        : _solver.SolutionCount > 0 ? Words.Count(_solver.SolutionCount, "solution")
        : null;

    public override SolveReport Report(ConstraintAnswer? answer)
    {
        bool isComplete = answer is { IsComplete: true, Unbounded: null };
        if (answer?.Unbounded is { } open)
        {
            ExplainLimit(open);
        }

        return new SolveReport(ExitCode.Success)
        {
            IsUnsatisfiable = isComplete && _solver.Best is null,
            Loss = _model.Statement.Objective is not { } goal ? -_solver.SolutionCount
                : goal.IsMaximum ? -Objective
                : Objective,
            Summary = !isComplete ? Status()
                : _solver.Best is null ? "unsatisfiable"
                : Objective is { } best ? $"optimum {best}"
                : $"{Status()} in all",
            Print = text => _output.Finish(text, _solver, isComplete),
            Fields = json => WriteFields(json, _model, _solver.Best, _solver.SolutionCount, isComplete),
        };
    }

    public override void Dispose()
    {
        _output.Dispose();
        base.Dispose();
    }

    private static Policy PolicyOf(RestartRule rule) => rule.Kind switch
    {
        RestartKind.None => Policy.None,
        RestartKind.Luby => Policy.Luby(rule.Scale),
        RestartKind.Geometric when rule.Factor > 1 => Policy.Geometric(rule.Scale, rule.Factor),
        RestartKind.Linear => new SequencePolicy(
            $"linear:{rule.Scale}", _ => Enumerable.InfiniteSequence<double>(rule.Scale, rule.Scale)),
        _ => Policy.Fixed(rule.Scale),
    };

    private void ExplainLimit(Var open)
    {
        string name = _model.Outputs.FirstOrDefault(output => output.Vars.Contains(open))?.Name ?? "a variable";
        string cause = $"{name} may pass ±{Domain.Limit:N0}, the limit of the search. Give it bounds within that.";
        if (_solver.Best is null)
        {
            throw new InputException(InputFile.NameOf(Request.Path), $"No solution was found, but {cause}");
        }

        Messages.Warn($"There may be other or better solutions, since {cause}");
    }
}
