namespace Tailcut.Solvers.Sat;

/// <summary>The grammar of a DIMACS CNF file: comments, a header, clauses, and perhaps SATLIB's ending.</summary>
internal sealed class DimacsReader(WordScanner scanner, string name, Action<string>? warn)
{
    private const string HeaderForm = "'p cnf VARIABLES CLAUSES'";
    private const string Unclosed = "The last clause has no closing 0, so the file may be cut short.";

    private List<int>? _shown;

    public Formula Read()
    {
        FindHeader();
        long headerLine = scanner.Line;
        (int variables, long clauses) = ReadHeader();

        var builder = new FormulaBuilder(variables);
        ReadClauses(builder, clauses);
        ReadEnding();

        if (builder.VariableCount > variables)
        {
            Warn(headerLine, $"The header says {variables} variables, but variable {builder.VariableCount} occurs.");
        }

        if (builder.ClauseCount != clauses)
        {
            string doubt = builder.ClauseCount < clauses ? " It may be cut short." : "";
            Warn(headerLine, $"The header says {clauses} clauses, but the file has {builder.ClauseCount}.{doubt}");
        }

        Formula formula = builder.Build();
        formula.Shown = _shown is null ? null : [.. _shown.Where(x => x <= formula.VariableCount).Distinct().Order()];
        return formula;
    }

    private static bool StartsComment(int first) => first is 'c' or 'C';

    // Stops after the header's "p". Other text above it is a title, provided that a header does come.
    private void FindHeader()
    {
        (long Line, string Word)? title = null;
        for (int first; (first = scanner.Peek()) != WordScanner.End; scanner.SkipLine())
        {
            if (StartsComment(first))
            {
                ReadComment();
                continue;
            }

            if (WordScanner.StartsNumber(first) && scanner.TryReadNumber(out _))
            {
                InputException fault = title is null
                    ? scanner.Error($"A clause comes before the header. Add {HeaderForm} above it.")
                    : NoHeader();
                throw OtherFormats.OfHeadless(scanner, name) is { } format ? new InputException(name, format) : fault;
            }

            string word = scanner.ReadWord();
            if (word is "p" or "P")
            {
                if (title is { } ignored)
                {
                    Warn(ignored.Line, "The text above the header is taken as a comment.");
                }

                return;
            }

            title ??= (scanner.Line, word);
        }

        throw NoHeader();

        InputException NoHeader() => title is { } text
            ? new(name, text.Line, OtherFormats.OfFirstWord(text.Word)
                ?? $"Expected the header {HeaderForm}, but found '{text.Word}'. Is this DIMACS CNF?")
            : scanner.Error($"The file ends before the header {HeaderForm}. It is empty, or was cut short.");
    }

    private (int Variables, long Clauses) ReadHeader()
    {
        string format = scanner.LineGoesOn() ? scanner.ReadWord() : "";
        if (!format.Equals("cnf", StringComparison.OrdinalIgnoreCase))
        {
            throw scanner.Error(
                OtherFormats.OfHeader(format) ?? $"The header starts 'p {format}', but only {HeaderForm} can be read.");
        }

        long variables = ReadCount("variables", Formula.MaxVariables);
        long clauses = ReadCount("clauses", Formula.MaxSize);
        return scanner.LineGoesOn() && !StartsComment(scanner.Peek())
            ? throw scanner.Error($"'{scanner.ReadWord()}' follows the header, which should be just {HeaderForm}.")
            : ((int)variables, clauses);
    }

    private long ReadCount(string what, int limit)
    {
        if (!scanner.LineGoesOn() || !scanner.TryReadNumber(out long count) || count < 0)
        {
            throw scanner.Error($"The header has no proper number of {what}. It should be {HeaderForm}.");
        }

        return count <= limit ? count : throw scanner.Error($"{count} {what} are more than the limit of {limit:N0}.");
    }

    private void ReadClauses(FormulaBuilder builder, long declared)
    {
        long lastLine = 0;
        for (int first; (first = scanner.Peek()) is not (WordScanner.End or '%');)
        {
            if (!scanner.TryReadNumber(out long literal))
            {
                SkipComment(first);
            }
            else if (literal is > Formula.MaxVariables or < -Formula.MaxVariables)
            {
                throw scanner.Error($"Variable {Math.Abs(literal)} is above the limit of {Formula.MaxVariables:N0}.");
            }
            else if (literal != 0)
            {
                builder.Append((int)literal);
                lastLine = scanner.Line;
            }
            else
            {
                builder.EndClause();
            }
        }

        if (!builder.IsInClause)
        {
            return;
        }

        // The example in the format's own document has no last 0. A file that was cut has neither of these signs.
        if (builder.ClauseCount + 1 != declared || scanner.Line == lastLine)
        {
            throw new InputException(name, lastLine, $"{Unclosed} If it is whole, add the 0.");
        }

        Warn(lastLine, Unclosed);
        builder.EndClause();
    }

    private void SkipComment(int first)
    {
        if (!StartsComment(first))
        {
            string word = scanner.ReadWord();
            throw scanner.Error(word is "p" or "P"
                ? "This is a second header. A file holds one formula."
                : $"Expected a literal, but found '{word}'. A clause is whole numbers between blanks, closed by 0.");
        }

        ReadComment();
        scanner.SkipLine();
    }

    // Model counters name the variables that matter by "c p show 1 2 0", or by the older "c ind 1 2 0".
    private void ReadComment()
    {
        string NextWord() => scanner.LineGoesOn() ? scanner.ReadWord() : "";
        if (NextWord() != "c" || !scanner.LineGoesOn() || scanner.Peek() is not ('p' or 'i')
            || !(NextWord() is var word && (word == "ind" || (word == "p" && NextWord() == "show"))))
        {
            return;
        }

        while (scanner.LineGoesOn() && scanner.TryReadNumber(out long variable))
        {
            (_shown ??= []).AddRange(variable is > 0 and <= Formula.MaxVariables ? [(int)variable] : []);
        }
    }

    // SATLIB's files end with "%" and "0", which is not an empty clause.
    private void ReadEnding()
    {
        for (int first; (first = scanner.Peek()) != WordScanner.End; scanner.SkipLine())
        {
            if (first != '%' && !StartsComment(first) && (scanner.ReadWord() != "0" || scanner.LineGoesOn()))
            {
                throw scanner.Error("The file goes on after the '%' that ends a formula. Start comments with 'c'.");
            }
        }
    }

    private void Warn(long line, string message) => warn?.Invoke($"{name}:{line}: {message}");
}
