namespace Tailcut.Records;

/// <summary>A log that names no instance, but has each run's command in its last column.</summary>
internal static class CommandColumn
{
    /// <summary>The table, with a further column for the instance if the commands differ in more than a seed.</summary>
    public static Rows WithInstances(string[] header, List<Row> rows, FileRuns runs)
    {
        int column = header.Length - 1;
        if (runs.Options.InstanceColumn is not null || !ColumnNames.Is(header[column], "command"))
        {
            return new ListedRows(rows.Prepend(new Row(1, header)));
        }

        SeededCommands.Shape[] shapes = SeededCommands.Of([.. rows.Select(row => (row[column], (string?)null))], true);
        if (Array.Find(shapes, shape => shape.IsGuess) is { } guess)
        {
            runs.Warn($"took the number that varies in '{Excerpt.Of(guess.Text)}' for a seed. If it changes the "
                + $"input instead, add --instance-column {header[column]}.");
        }

        // The commands are left out, or they would be taken for instances once more.
        bool areSeveral = shapes.DistinctBy(shape => shape.Text).Skip(1).Any();
        runs.InstanceSource = areSeveral ? "the command without its seed" : null;
        return new ListedRows(rows
            .Select((row, index) => row with
            {
                Cells = [.. header[..column].Select((_, cell) => row[cell]), areSeveral ? shapes[index].Text : ""],
            })
            .Prepend(new Row(1, [.. header[..column], "instance"])));
    }
}
