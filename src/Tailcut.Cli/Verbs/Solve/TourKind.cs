using System.Globalization;
using System.Text.Json;
using Tailcut.Solvers.Tours;
using Tailcut.Solvers.Tours.Searching;

namespace Tailcut.Cli;

/// <summary>A TSPLIB problem, answered with a TSPLIB tour.</summary>
internal sealed class TourKind : ProblemKind
{
    private const string Engine = "tour";

    public override string Description => "a TSPLIB travelling-salesman problem";

    public override IReadOnlyList<string> Extensions => [".tsp", ".atsp"];

    public override IReadOnlyList<string> Engines => [Engine];

    public override Problem Open(ProblemRequest request)
    {
        using Stream file = InputFile.Open(request.Path);
        TourProblem problem = Tsplib.Read(file, InputFile.NameOf(request.Path), Messages.Warn);
        var root = new Root(problem);
        if (request.Purpose != Purpose.Solve)
        {
            // What is measured is the tree alone.
            root.Prepare(CancellationToken.None);
            if (root.IsOutOfReach)
            {
                throw new InputException(InputFile.NameOf(request.Path),
                    "A proof is out of reach at this size, so there is no tree to measure. "
                    + "'tailcut solve --timeout 1m' gives a good tour and its gap.");
            }
        }

        return new Touring(request, problem, new TourSearch(problem, root, request.Purpose == Purpose.Sample));
    }

    public override SolveReport Unopened() =>
        new(ExitCode.OutOfTime) { Fields = json => WriteFields(json, null, null) };

    private static string Describe(Tour tour, long bound) => bound == tour.Length
        ? string.Create(CultureInfo.InvariantCulture, $"optimal tour of length {tour.Length}")
        : string.Create(CultureInfo.InvariantCulture,
            $"best tour {tour.Length}, lower bound {bound}, gap {RoundedUp(100 * tour.GapAbove(bound)):0.00} %");

    // An open gap must never read as 0.00.
    private static double RoundedUp(double percent) => Math.Ceiling(100 * percent) / 100;

    private static void WriteFields(Utf8JsonWriter json, Tour? tour, long? bound)
    {
        json.WriteNumberOrNull("length", tour?.Length);
        json.WriteNumberOrNull("lower_bound", bound);
        json.WriteNumberOrNull("gap", tour?.GapAbove(bound!.Value));
        json.WriteNumbers("tour", tour?.Cities.Select(city => city + 1));
    }

    private sealed class Touring(ProblemRequest request, TourProblem problem, TourSearch search)
        : Problem<Tour>(request, TourKind.Engine, search)
    {
        public override Policy DefaultPolicy => Policy.None;

        public override string Status() => Describe(search.Best, search.LowerBound)
            + (search.Root.IsOutOfReach ? ", no proof in reach: Ctrl-C prints the tour" : "");

        public override SolveReport Report(Tour? answer)
        {
            (Tour tour, long bound) = (search.Best, search.LowerBound);
            return new SolveReport(ExitCode.Success)
            {
                Summary = Describe(tour, bound),
                Loss = tour.Length,
                Print = output => Tsplib.Write(problem, tour, output, Describe(tour, bound)),
                Fields = json => WriteFields(json, tour, bound),
            };
        }
    }
}
