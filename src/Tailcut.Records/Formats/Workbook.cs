using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Tailcut.Records;

/// <summary>An Excel workbook: its first visible sheet that holds runs, or the one asked for.</summary>
internal static class Workbook
{
    private const long MaxUnpackedBytes = 2L << 30;

    public static void Read(Stream stream, FileRuns runs)
    {
        // The reader asks for Windows-1252 even when the file is Unicode.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        try
        {
            RefuseIfHuge(bytes, runs.File);
            bytes.Position = 0;
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(bytes);
            ReadSheets(book, runs);
        }
        catch (Exception exception) when (exception is ExcelReaderException or InvalidDataException or XmlException
            or FormatException or ArgumentException or InvalidOperationException or NullReferenceException
            or IndexOutOfRangeException)
        {
            throw new InputException(runs.File, "this is not a workbook that can be read: it is damaged, locked, or "
                + "another kind of archive. Save it as .xlsx or CSV.");
        }
    }

    private static void RefuseIfHuge(MemoryStream bytes, string file)
    {
        if (bytes.GetBuffer()[0] == 'P')
        {
            using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
            {
                throw new InputException(file, "this workbook unpacks to more than 2 GB. Save the runs as CSV.");
            }
        }
    }

    private static void ReadSheets(IExcelDataReader book, FileRuns runs)
    {
        List<string> names = [];
        InputException? firstFault = null;
        string? wanted = runs.Options.Sheet, chosen = null;
        do
        {
            names.Add(book.Name);
            if (wanted is null
                ? book.VisibleState is "hidden" or "veryhidden"
                : !wanted.Equals(book.Name, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            (List<Row> sample, Rows rows) = TableReader.Sample(new ListedRows(Rows(book)), runs);
            Layout layout;
            try
            {
                layout = new Layout(runs.File, sample, runs.Options);
            }
            catch (InputException fault)
            {
                firstFault ??= sample.Count > 1 ? fault : null;
                continue;
            }

            if (chosen is null)
            {
                (chosen, runs.Format) = (book.Name, $"the sheet '{Excerpt.Of(book.Name)}'");
                TableReader.Read(layout, rows, runs);
            }
            else
            {
                runs.Warn($"read the sheet '{chosen}'. To read '{book.Name}', use --sheet.");
            }
        }
        while (book.NextResult());

        if (chosen is null)
        {
            throw firstFault ?? new InputException(
                runs.File, $"found no runs{(wanted is null ? "" : $" on a sheet '{wanted}'")}. The sheets are: "
                    + $"{string.Join(", ", names)}.");
        }
    }

    private static IEnumerable<Row> Rows(IExcelDataReader sheet)
    {
        for (long line = 1; sheet.Read(); line++)
        {
            yield return new Row(
                line, [.. Enumerable.Range(0, sheet.FieldCount).Select(column => Text(sheet.GetValue(column)))]);
        }
    }

    private static string Text(object? value) => value switch
    {
        // With four decimals, a number such as 1.234 cannot be mistaken for grouped thousands.
        double number when number.ToString(CultureInfo.InvariantCulture) is var text =>
            text is [.., '.', _, _, _] ? text + "0" : text,
        TimeSpan time => Text(time.TotalSeconds) + " s",

        // A time of day with no date is how a sheet shows a duration.
        DateTime { Year: <= 1900 } time =>
            Text(time < new DateTime(1900, 1, 1) ? time.TimeOfDay : time - new DateTime(1899, 12, 31)),
        DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
