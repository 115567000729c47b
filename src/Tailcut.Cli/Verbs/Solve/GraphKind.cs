using System.CommandLine;
using System.Text.Json;
using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Colouring;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Cli;

/// <summary>A DIMACS graph to colour, with the DIMACS challenge's output.</summary>
internal sealed class GraphKind : ConstraintKind
{
    private static readonly Option<int?> Colours = Flag.Number("--colors", "K",
        "Graphs: use at most K colours. Default: find the fewest.", 1, int.MaxValue);

    public override string Description => "a DIMACS graph";

    public override IReadOnlyList<string> Extensions => [".col"];

    public override IReadOnlyList<Option> Options => [.. base.Options, Colours];

    public override Problem Open(ProblemRequest request)
    {
        ConstraintOptions options = OptionsOf(request);
        using Stream file = InputFile.Open(request.Path);
        var sketch = new Sketch(GraphFile.Read(file, InputFile.NameOf(request.Path), Messages.Warn));
        int? colours = request.Arguments.GetValue(Colours);
        if (sketch.Enough <= (colours ?? int.MaxValue))
        {
            request.Meanwhile?.Invoke(ReportOf(sketch.Colouring, colours is null ? sketch.Clique.Length : null));
        }

        bool isLearning = options.Engine == ConstraintEngine.Cdcl;
        var model = new ColouringModel(sketch, colours, mustSearch: !isLearning);
        var solver = new ConstraintSolver(model.Statement, options);
        ISearch<ConstraintAnswer> search = solver.Search;
        if (isLearning && model.First is not null && model.Most > model.Fewest)
        {
            Statement least = new ColouringModel(sketch, model.Fewest).Statement;
            search = new FewestColoursSearch(search, new ConstraintSolver(least, options).Search);
        }

        return new Colouring(request, options, model, solver, search);
    }

    public override SolveReport Unopened() => NoColouring(ExitCode.OutOfTime);

    /// <param name="colouring">The best found.</param>
    /// <param name="needed">If the fewest colours are sought: how many are proved necessary.</param>
    private static SolveReport ReportOf(int[] colouring, int? needed)
    {
        bool isFewest = CountOf(colouring) == needed;
        return new SolveReport(ExitCode.Success)
        {
            Loss = CountOf(colouring),
            Summary = isFewest ? $"{Describe(colouring, null)}, the fewest possible," : Describe(colouring, needed),
            Print = text => Print(text, colouring, isFewest),
            Fields = json => WriteFields(json, colouring, isFewest),
        };
    }

    private static SolveReport NoColouring(int exitCode) =>
        new(exitCode) { Fields = json => WriteFields(json, null, isFewest: false) };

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

    private sealed class Colouring(
        ProblemRequest request, ConstraintOptions options, ColouringModel model, ConstraintSolver solver,
        ISearch<ConstraintAnswer> search) : Problem<ConstraintAnswer>(request, NameOf(options), search)
    {
        public override string Family => $"{base.Family}{Suffix(options)}-colors:{Request.Arguments.GetValue(Colours)}";

        public override Policy? DefaultPolicy => solver.DefaultPolicy;

        private int[]? Best => solver.Best is { } values ? model.ColouringOf(values) : model.First;

        public override string? Status() => model.First is null ? null : Describe(Best!, model.Fewest);

        public override SolveReport Report(ConstraintAnswer? answer)
        {
            bool isComplete = answer is { IsComplete: true };
            if ((answer?.Values is { } values ? model.ColouringOf(values) : Best) is { } best)
            {
                return ReportOf(best, model.First is null ? null : isComplete ? CountOf(best) : model.Fewest);
            }

            return !isComplete ? NoColouring(ExitCode.OutOfTime) : NoColouring(ExitCode.Success) with
            {
                IsUnsatisfiable = true,
                Summary = $"no colouring with {Words.Count(Request.Arguments.GetValue(Colours) ?? 0, "colour")}",
                Print = text => text.WriteLine("s UNSATISFIABLE"),
            };
        }
    }
}
