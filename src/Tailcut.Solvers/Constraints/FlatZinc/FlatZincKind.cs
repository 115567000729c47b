using System.Diagnostics;
using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>A FlatZinc model, solved as MiniZinc expects of its solvers.</summary>
internal sealed class FlatZincKind() : ConstraintKind("a FlatZinc model", ".fzn")
{
    public override SolveReport Unopened => FlatZincReport.Unopened;

    public override Problem Open(ProblemRequest request)
    {
        long start = Stopwatch.GetTimestamp();
        ConstraintOptions options = OptionsOf(request);
        FlatZincModel model = request.File.Read(FlatZincModel.Read);
        var output = new FlatZincOutput(model, request.OpenLiveOutput?.Invoke(), request.PrintsStatistics, start);
        var solver = new ConstraintSolver(model.Statement, options, output.OnSolution);
        var report = new FlatZincReport(request.File, model, solver, output);

        // A search that repeats its tree has no use for restarts, and under a constant cutoff would never end.
        bool mayRestart = options is { IgnoresOrder: false, Branching: null }
            && (solver.Search.DefaultPolicy != Policy.None || options.Engine == ConstraintEngine.Cdcl);
        Policy? annotated = mayRestart && model.Restarts is { } rule ? PolicyOf(rule) : null;
        return Problem.Of(request, EngineOf(options), solver.Search, report.Of, annotated)
            .WithScore(() => solver.Solutions.Score) with
        {
            Family = FamilyOf(request, options),
            Status = report.Status,
            Output = output,
        };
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
}
