using Tailcut.Solvers.Tours;

namespace Tailcut.Cli;

/// <summary>The kinds of <c>generate</c> that are travelling-salesman problems.</summary>
internal static class TourGenerators
{
    public static Command Random()
    {
        Option<int> cities = Generator.Count("--cities", "How many cities.", 100, TourProblem.MaxCities);
        return Generator.Named("tsp", "Random cities in a square, as TSPLIB.", [cities, Generator.Seed], Write);

        void Write(ParseResult arguments, OutputFile output)
        {
            (int count, long seed) = (arguments.GetValue(cities), Generator.SeedOf(arguments));
            output.WriteText(writer => Tsplib.Write(
                TourProblem.Random(count, seed), writer, $"tailcut generate tsp --cities {count} --seed {seed}"));
        }
    }
}
