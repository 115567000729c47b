namespace Tailcut.Solvers.Sat;

/// <summary>Recognises the formats that are mistaken for DIMACS CNF, and says what to do with each.</summary>
internal static class OtherFormats
{
    private const int MaxLines = 100_000;

    private const string Weighted = "This is a weighted MaxSAT file (WCNF), which Tailcut does not read. "
        + "Use a MaxSAT solver, or state the problem in MiniZinc.";

    private const string PseudoBoolean = "This is a pseudo-Boolean file (OPB), which Tailcut does not read. "
        + "Use a pseudo-Boolean solver, or state the problem in MiniZinc.";

    private const string BinaryGraph = "This is a DIMACS graph in binary form (.col.b), which Tailcut does not read. "
        + "Convert it to a .col file, with the DIMACS challenge's bin2asc.";

    /// <summary>By the word after the header's <c>p</c>.</summary>
    public static string? OfHeader(string format) => format.ToLowerInvariant() switch
    {
        "wcnf" => Weighted,
        "edge" or "col" => "This is a DIMACS graph. To colour it, give the file the extension .col.",
        _ => null,
    };

    /// <summary>For a file with no header. The scanner stands after the first number that starts a line.</summary>
    public static string? OfHeadless(WordScanner scanner, string name)
    {
        // A binary graph starts with the length of its text part.
        bool isLoneNumber = !scanner.LineGoesOn();
        for (int lines = 0; lines < MaxLines && scanner.Peek() != WordScanner.End; lines++, scanner.SkipLine())
        {
            switch (scanner.ReadWord())
            {
                case "h":
                    return Weighted;
                case ['x', >= '0' and <= '9', ..] or ['~', 'x', ..] when lines == 0:
                    return PseudoBoolean;
                case "p" when isLoneNumber && scanner.LineGoesOn() && scanner.ReadWord() is "edge" or "col":
                    return BinaryGraph;
                default:
                    break;
            }
        }

        return name.Contains(".wcnf", StringComparison.OrdinalIgnoreCase) ? Weighted : null;
    }

    /// <summary>For a file with no header, by its first word outside comments.</summary>
    public static string? OfFirstWord(string? word) => word switch
    {
        "h" => Weighted,
        ['*', ..] or "min:" or "max:" or "soft:" => PseudoBoolean,
        _ => null,
    };
}
