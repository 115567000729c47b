using System.Globalization;
using System.Text.Json;
using Tailcut.Solvers.Problems;
using Tailcut.Solvers.Tours.Searching;

namespace Tailcut.Solvers.Tours;

/// <summary>A TSPLIB problem, answered with a TSPLIB tour.</summary>
internal sealed class TourKind()
    : ProblemKind("a TSPLIB travelling-salesman problem", [".tsp", ".atsp"], [EngineNames.Tour])
{
    public override SolveReport Unopened => SolveReport.NoAnswer with { Fields = json => WriteFields(json, null, 0) };

    public override Problem Open(ProblemRequest request)
    {
        TourProblem problem = request.File.Read(Tsplib.Read);
        var root = new Root(problem);
        if (request.Purpose != Purpose.Solve)
        {
            // What is measured is the tree alone.
            root.Prepare(CancellationToken.None);
            if (root.IsOutOfReach)
            {
                throw new InputException(request.File.Name,
                    "A proof is out of reach at this size, so there is no tree to measure. "
                    + "'tailcut solve --timeout 1m' gives a good tour and its gap.");
            }
        }

        var search = new TourSearch(problem, root, request.Purpose == Purpose.Sample);
        return Problem.Of(request, EngineNames.Tour, search, _ => Report(problem, search.Best, search.LowerBound))
            .WithScore(() => request.Purpose == Purpose.Solve ? new RunScore(search.Best.Length) : null) with
        {
            Status = () => Describe(search.Best, search.LowerBound)
                + (root.IsOutOfReach ? ", no proof in reach: Ctrl-C prints the tour" : ""),
        };
    }

    private static SolveReport Report(TourProblem problem, Tour tour, long bound) => new()
    {
        Summary = Describe(tour, bound),
        Loss = tour.Length,
        Print = output => Tsplib.Write(problem, tour, output, Describe(tour, bound)),
        Fields = json => WriteFields(json, tour, bound),
    };

    private static string Describe(Tour tour, long bound) => bound == tour.Length
        ? string.Create(CultureInfo.InvariantCulture, $"optimal tour of length {tour.Length}")
        : string.Create(CultureInfo.InvariantCulture,
            $"best tour {tour.Length}, lower bound {bound}, {GapWords.Of(tour.GapAbove(bound))}");

    private static void WriteFields(Utf8JsonWriter json, Tour? tour, long bound)
    {
        json.WriteNumberOrNull("length", tour?.Length);
        json.WriteNumberOrNull("lower_bound", tour is null ? null : bound);
        json.WriteNumberOrNull("gap", tour?.GapAbove(bound));
        json.WriteNumbers("tour", tour?.Cities.Select(city => city + 1));
    }
}
