using System.Text.Json;
using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>A DIMACS graph to colour, with the DIMACS challenge's output.</summary>
internal sealed class GraphKind() : ConstraintKind("a DIMACS graph", ".col")
{
    public override SolveReport Unopened =>
        SolveReport.NoAnswer with { Fields = json => WriteFields(json, null, isFewest: false) };

    public override Problem Open(ProblemRequest request)
    {
        // A graph has its own local search.
        ConstraintOptions options = OptionsOf(request) with { SideDelay = double.PositiveInfinity };
        var bounds = new ColourBounds(request.File.Read(GraphFile.Read));
        int? colours = request.Colours;
        if (bounds.Enough <= (colours ?? int.MaxValue))
        {
            request.OnEarlyAnswer?.Invoke(ReportOf(bounds.Colouring, colours is null ? bounds.Clique.Length : null));
        }

        bool isLearning = options.Engine == ConstraintEngine.Cdcl;
        var model = new ColouringModel(bounds, colours, mustSearch: !isLearning);
        var solver = new ConstraintSolver(model.Statement, options);
        ISearch<ConstraintAnswer> search =
            isLearning ? new ColouringSearch(bounds, model, solver, options) : solver.Search;
        return Problem.Of(request, EngineOf(options), search, Report).WithScore(Score) with
        {
            Family = $"{FamilyOf(request, options)}-colors:{colours}",
            Status = () => model.First is null ? null : Describe(Best(solver.Best)!, model.Fewest),
        };

        RunScore? Score() => solver.Solutions.Score ?? (model.First is null ? null : new RunScore(bounds.Enough));

        int[]? Best(int[]? values) => values is null ? model.First : model.ColouringOf(values);

        SolveReport Report(ConstraintAnswer? answer)
        {
            bool isComplete = answer is { IsComplete: true };
            if (Best(answer?.Values ?? solver.Best) is { } best)
            {
                return ReportOf(best, model.First is null ? null : isComplete ? CountOf(best) : model.Fewest);
            }

            return !isComplete ? Unopened : Unopened with
            {
                ExitCode = 0,
                IsUnsatisfiable = true,
                Summary = $"no colouring with {Words.Count(colours ?? 0, "colour")}",
                Print = text => text.WriteLine("s UNSATISFIABLE"),
            };
        }
    }

    /// <param name="colouring">The best found.</param>
    /// <param name="needed">If the fewest colours are sought: how many are proved necessary.</param>
    private static SolveReport ReportOf(int[] colouring, int? needed)
    {
        bool isFewest = CountOf(colouring) == needed;
        return new SolveReport
        {
            Loss = CountOf(colouring),
            Summary = isFewest ? $"{Describe(colouring, null)}, the fewest possible," : Describe(colouring, needed),
            Print = text => Print(text, colouring, isFewest),
            Fields = json => WriteFields(json, colouring, isFewest),
        };
    }

    private static string Describe(int[] colouring, int? needed) =>
        Words.Count(CountOf(colouring), "colour") + (needed is null ? "" : $", and at least {needed} needed");

    private static int CountOf(int[] colouring) => colouring.DefaultIfEmpty().Max();

    private static void Print(TextWriter text, int[] colouring, bool isFewest)
    {
        text.WriteLine($"{(isFewest ? "c optimal\n" : "")}s col {CountOf(colouring)}");
        for (int vertex = 0; vertex < colouring.Length; vertex++)
        {
            text.WriteLine($"l {vertex + 1} {colouring[vertex]}");
        }
    }

    private static void WriteFields(Utf8JsonWriter json, int[]? colouring, bool isFewest)
    {
        json.WriteNumberOrNull("colors", colouring is null ? null : CountOf(colouring));
        json.WriteBoolean("optimal", isFewest);
        json.WriteNumbers("coloring", colouring);
    }
}
