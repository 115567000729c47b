using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Cdcl;

/// <summary>Seeded formulas that no solver has been tuned on.</summary>
internal static class FreshFormulas
{
    /// <summary>Colours a random graph with so many edges.</summary>
    public static Formula Colouring(int vertices, int edges, int colours, long seed)
    {
        var random = new SeededRandom(seed);
        var builder = new FormulaBuilder(vertices * colours);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            ExactlyOne(builder, [.. Enumerable.Range(1 + vertex * colours, colours)]);
        }

        for (HashSet<(int, int)> drawn = []; drawn.Count < edges;)
        {
            (int first, int second) = (random.Next(vertices), random.Next(vertices));
            if (first < second && drawn.Add((first, second)))
            {
                for (int colour = 1; colour <= colours; colour++)
                {
                    builder.AddClause(-(first * colours + colour), -(second * colours + colour));
                }
            }
        }

        return builder.Build();
    }

    /// <summary>
    /// Fills the holes punched in a random Latin square, with a variable for each value that a hole could take.
    /// </summary>
    public static Formula Quasigroup(int order, int holes, long seed)
    {
        var random = new SeededRandom(seed);
        int[][] square = LatinSquare(order, random);
        (int Row, int Column)[] cells = [.. Enumerable.Range(0, order * order).Select(
            cell => Math.DivRem(cell, order))];
        random.Shuffle(cells.AsSpan());
        (int Row, int Column)[] open = [.. cells[..holes].Order()];
        ILookup<int, int> missingInRow = open.ToLookup(cell => cell.Row, cell => square[cell.Row][cell.Column]);
        ILookup<int, int> missingInColumn = open.ToLookup(cell => cell.Column, cell => square[cell.Row][cell.Column]);
        var builder = new FormulaBuilder();
        var choices = (
            from cell in open
            from value in missingInRow[cell.Row].Intersect(missingInColumn[cell.Column]).Order()
            select (cell.Row, cell.Column, Value: value, Variable: builder.NewVariable())).ToList();
        foreach (var line in choices.GroupBy(choice => (choice.Row, choice.Column))
            .Concat(choices.GroupBy(choice => (choice.Row, choice.Value)))
            .Concat(choices.GroupBy(choice => (choice.Column, choice.Value))))
        {
            ExactlyOne(builder, [.. line.Select(choice => choice.Variable)]);
        }

        return builder.Build();
    }

    public static Formula Pigeons(int pigeons, int holes)
    {
        var builder = new FormulaBuilder();
        for (int pigeon = 0; pigeon < pigeons; pigeon++)
        {
            builder.AddClause([.. Enumerable.Range(1 + pigeon * holes, holes)]);
            for (int earlier = 0; earlier < pigeon * holes; earlier++)
            {
                builder.AddClause(-(1 + earlier), -(1 + pigeon * holes + earlier % holes));
            }
        }

        return builder.Build();
    }

    // Each row is a random matching of the columns to the values that they still lack, which always exists.
    private static int[][] LatinSquare(int order, SeededRandom random)
    {
        List<int>[] lacking = [.. Enumerable.Range(0, order).Select(_ => Enumerable.Range(0, order).ToList())];
        int[][] square = new int[order][];
        for (int row = 0; row < order; row++)
        {
            int[] values = square[row] = new int[order];
            int[] columnOf = [.. Enumerable.Repeat(-1, order)];
            bool Match(int column, HashSet<int> tried)
            {
                int[] candidates = [.. lacking[column]];
                random.Shuffle(candidates.AsSpan());
                foreach (int value in candidates.Where(tried.Add))
                {
                    if (columnOf[value] < 0 || Match(columnOf[value], tried))
                    {
                        (values[column], columnOf[value]) = (value, column);
                        return true;
                    }
                }

                return false;
            }

            for (int column = 0; column < order; column++)
            {
                Match(column, []);
            }

            for (int column = 0; column < order; column++)
            {
                lacking[column].Remove(values[column]);
            }
        }

        return square;
    }

    private static void ExactlyOne(FormulaBuilder builder, int[] variables)
    {
        builder.AddClause(variables);
        for (int place = 1; place < variables.Length; place++)
        {
            foreach (int earlier in variables.AsSpan(0, place))
            {
                builder.AddClause(-earlier, -variables[place]);
            }
        }
    }
}
