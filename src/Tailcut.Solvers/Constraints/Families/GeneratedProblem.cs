using Tailcut.Solvers.Constraints.Colouring;
using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Constraints;

/// <summary>A generated constraint problem, which can be written in several formats.</summary>
/// <param name="Model">Gives it as FlatZinc.</param>
/// <param name="Formula">Gives it as a formula.</param>
/// <param name="WriteData">Writes it in its own format, if it has one: dzn for a square, and col for a graph.</param>
internal sealed record GeneratedProblem(
    Func<FlatZincModel> Model, Func<Formula> Formula, Action<TextWriter>? WriteData = null)
{
    /// <summary>
    /// The holes that make a quasigroup hardest lie near order^1.55 (Achlioptas and others 2000). The factors give 380
    /// and 410 at order 34.
    /// </summary>
    public static double HardestHoles(int order, bool isBalanced) =>
        (isBalanced ? 1.734 : 1.607) * Math.Pow(order, 1.55);

    public static GeneratedProblem Of(Quasigroup square) => new(square.State, square.ToFormula, text =>
    {
        IEnumerable<string> rows = square.Cells.Chunk(square.Order).Select(row => string.Join(", ", row));
        text.WriteLine($"n = {square.Order};\ngiven = [|\n  {string.Join(" |\n  ", rows)} |];");
    });

    public static GeneratedProblem Of(Graph graph, int colours) => new(
        () => ColouringModel.Plain(graph, colours), () => graph.ToFormula(colours),
        text => GraphFile.Write(graph, text));

    public void Write(Stream output, string format, string comment)
    {
        if (format == "cnf")
        {
            Dimacs.Write(Formula(), output, comment);
            return;
        }

        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine($"{(format == "col" ? 'c' : '%')} {comment}");
        (format == "fzn" ? flat => FlatZincWriter.Write(Model(), flat) : WriteData!)(text);
    }
}
