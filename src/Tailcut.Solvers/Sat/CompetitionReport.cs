using System.Globalization;
using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Sat;

/// <summary>A formula's answer, with the SAT competition's output and exit codes.</summary>
internal static class CompetitionReport
{
    private const int Satisfiable = 10;
    private const int Unsatisfiable = 20;
    private const int Unknown = 0;
    private const int LineWidth = 78;

    public static SolveReport Of(SatAnswer? answer) => new(answer switch
    {
        null => Unknown,
        { IsSatisfiable: true } => Satisfiable,
        _ => Unsatisfiable,
    })
    {
        IsUnsatisfiable = answer is { IsSatisfiable: false },
        Summary = answer is null ? null : answer.IsSatisfiable ? "satisfiable" : "unsatisfiable",
        Print = output => Print(output, answer),
        Fields = json => json.WriteNumbers("model", answer is { IsSatisfiable: true } ? Literals(answer) : null),
    };

    public static string StatusLine(SatAnswer? answer) =>
        answer is null ? "s UNKNOWN" : answer.IsSatisfiable ? "s SATISFIABLE" : "s UNSATISFIABLE";

    private static void Print(TextWriter output, SatAnswer? answer)
    {
        output.WriteLine(StatusLine(answer));
        if (answer is { IsSatisfiable: true })
        {
            WriteLiterals(output, Literals(answer));
        }
    }

    private static IEnumerable<int> Literals(SatAnswer model) =>
        Enumerable.Range(1, model.VariableCount).Select(variable => model.IsTrue(variable) ? variable : -variable);

    public static void WriteLiterals(TextWriter output, IEnumerable<int> literals)
    {
        Span<char> digits = stackalloc char[12];
        output.Write('v');
        int width = 1;
        foreach (int literal in literals.Append(0))
        {
            literal.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            bool fits = width + 1 + length <= LineWidth;
            output.Write(fits ? " " : "\nv ");
            output.Write(digits[..length]);
            width = (fits ? width : 1) + 1 + length;
        }

        output.WriteLine();
    }
}
