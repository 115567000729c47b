using System.Globalization;
using Tailcut.Solvers.Constraints;
using static Tailcut.Solvers.Constraints.GeneratedProblem;
using Instance = (Tailcut.Solvers.Constraints.GeneratedProblem Problem, string Flags);

namespace Tailcut.Cli;

/// <summary>
/// The kinds of <c>generate</c> that are constraint problems. Each can be written in several formats.
/// </summary>
internal static class ConstraintGenerators
{
    private static readonly string[] SquareFormats = ["fzn", "dzn", "cnf"];
    private static readonly string[] GraphFormats = ["col", "fzn", "cnf"];

    private static readonly Option<int> Order = Generator.Count("--order",
        "The side of the square.", 34, Quasigroup.MaxOrder);

    private static readonly Option<int?> Holes = Flag.Number("--holes", "N",
        "How many cells are empty. Default: about as many as make it hardest.", 0, int.MaxValue);

    public static Command WithHoles()
    {
        Option<bool> balanced = Flag.Switch("--balanced", "Give all rows and columns as many holes, which is harder.");
        return Written("qwh", "A quasigroup with holes: a Latin square that can be completed.",
            [Order, Holes, balanced, Generator.Seed], SquareFormats, Make);

        Instance Make(ParseResult arguments)
        {
            (int order, bool isBalanced) = (arguments.GetValue(Order), arguments.GetValue(balanced));
            int holes = HolesOf(arguments, HardestHoles(order, isBalanced));
            long seed = Generator.SeedOf(arguments);
            return (Of(Quasigroup.WithHoles(order, holes, seed, isBalanced)),
                $"--order {order} --holes {holes}{(isBalanced ? " --balanced" : "")} --seed {seed}");
        }
    }

    public static Command Completion()
    {
        return Written("qcp", "Quasigroup completion: a square partly filled at random, which may have no completion.",
            [Order, Holes, Generator.Seed], SquareFormats, Make);

        static Instance Make(ParseResult arguments)
        {
            (int order, long seed) = (arguments.GetValue(Order), Generator.SeedOf(arguments));
            int holes = HolesOf(arguments, 0.58 * order * order);
            return (Of(Quasigroup.Completion(order, holes, seed)), $"--order {order} --holes {holes} --seed {seed}");
        }
    }

    public static Command Timetable()
    {
        Option<int> teams = Generator.Count("--teams", "How many teams: an even number.", 12, RoundRobin.MaxTeams);
        return Written("round-robin", "A timetable in which all teams meet, and none plays three times in one period.",
            [teams], ["fzn", "cnf"], Make);

        Instance Make(ParseResult arguments)
        {
            int n = arguments.GetValue(teams);
            RoundRobin problem = n % 2 == 0
                ? new(n)
                : throw new InputException($"--teams: Every team plays every week, so it must be even. Try {n + 1}.");
            return (new GeneratedProblem(problem.State, problem.ToFormula), $"--teams {n}");
        }
    }

    public static Command Flat()
    {
        Option<int> vertices = Generator.Count("--vertices", "How many vertices.", 450, Graph.MaxVertices);
        Option<int> colors = Generator.Count("--colors", "How many colours it hides.", 3, 1000);
        Option<int?> edges = Flag.Number("--edges", "N",
            "How many edges. Default: 2.32 for each vertex, which is hard with 3 colours.", 0, Graph.MaxEdges);
        return Written("flat", "A graph with a well hidden colouring.",
            [vertices, edges, colors, Generator.Seed], GraphFormats, Make);

        Instance Make(ParseResult arguments)
        {
            (int n, int k) = (arguments.GetValue(vertices), arguments.GetValue(colors));
            (int m, long seed) = (arguments.GetValue(edges) ?? (int)(n * 1045L / 450), Generator.SeedOf(arguments));
            return (Of(Graph.Flat(n, m, k, seed), k), $"--vertices {n} --edges {m} --colors {k} --seed {seed}");
        }
    }

    public static Command Morphed()
    {
        Option<int> vertices = Generator.Count("--vertices", "How many vertices.", 100, Graph.MaxVertices);
        Option<int> degree = Generator.Count("--degree",
            "The neighbours of each vertex in the ring.", 8, Graph.MaxVertices);
        Option<int> colors = Generator.Count("--colors",
            "How many colours the FlatZinc or the formula allows.", 5, 1000);
        Option<double?> ratio = Flag.Number("--ratio", "P",
            "From 0, the ring, to 1, the random graph. Default: 0.0625.", 0.0, 1);
        return Written("morphed", "A graph between a ring lattice and a random graph.",
            [vertices, degree, ratio, colors, Generator.Seed], GraphFormats, Make);

        Instance Make(ParseResult arguments)
        {
            (int n, int d) = (arguments.GetValue(vertices), arguments.GetValue(degree));
            (int k, double p) = (arguments.GetValue(colors), arguments.GetValue(ratio) ?? 0.0625);
            long seed = Generator.SeedOf(arguments);
            return (Of(Graph.Morphed(n, d, p, seed), k), string.Create(CultureInfo.InvariantCulture,
                $"--vertices {n} --degree {d} --ratio {p} --colors {k} --seed {seed}"));
        }
    }

    private static int HolesOf(ParseResult arguments, double hardest)
    {
        int cells = arguments.GetValue(Order) * arguments.GetValue(Order);
        int holes = arguments.GetValue(Holes) ?? Math.Min(cells, (int)Math.Round(hardest));
        return holes <= cells ? holes : throw new InputException($"--holes: That square has only {cells} cells.");
    }

    private static Command Written(
        string name, string help, Option[] options, string[] formats, Func<ParseResult, Instance> make)
    {
        string choice = Words.Either(formats);
        Option<string?> named = Flag.Word("--format", "F",
            $"{choice}. Default: the extension of --output, or else {formats[0]}.", formats);
        return Generator.Named(name, help, [.. options, named], (arguments, output) =>
        {
            string format = arguments.GetValue(named) ?? FormatOf(arguments.GetValue(Generator.Output) ?? "");
            Instance instance = make(arguments);
            instance.Problem.Write(output, format, $"tailcut generate {name} {instance.Flags} --format {format}");
        });

        string FormatOf(string path) => Path.GetExtension(path).TrimStart('.').ToLowerInvariant() switch
        {
            var extension when formats.Contains(extension) => extension,
            ("dzn" or "col") and var other => throw new InputException($"{name} is written as {choice}, not {other}."),
            _ => formats[0],
        };
    }
}
