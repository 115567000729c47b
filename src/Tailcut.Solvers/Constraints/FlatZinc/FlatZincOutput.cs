using System.Diagnostics;
using System.Globalization;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>Prints solutions, the status and statistics as MiniZinc reads them.</summary>
/// <param name="model">Says what a solution shows.</param>
/// <param name="live">Takes the solutions as they come. Without it, only the last is printed, at the end.</param>
/// <param name="hasStatistics">Whether statistics follow.</param>
/// <param name="start">When the reading of the file began.</param>
internal sealed class FlatZincOutput(FlatZincModel model, TextWriter? live, bool hasStatistics, long start)
    : IDisposable
{
    public const string Unknown = "=====UNKNOWN=====";

    private readonly long _read = Stopwatch.GetTimestamp();

    public Action<int[]>? OnSolution => live is null ? null : values =>
    {
        Write(live, values);
        live.Flush();
    };

    public void Finish(TextWriter text, ConstraintSolver solver, bool isComplete)
    {
        TimeSpan solving = Stopwatch.GetElapsedTime(_read);
        if (solver.Best is { } best && live is null)
        {
            Write(text, best);
        }

        text.Write((solver.Best, isComplete) switch
        {
            (null, true) => "=====UNSATISFIABLE=====\n",
            (null, false) => $"{Unknown}\n",
            (_, true) => "==========\n",
            _ => "",
        });
        if (hasStatistics)
        {
            WriteStatistics(text, solver, solving);
        }
    }

    public void Dispose() => live?.Dispose();

    private void Write(TextWriter text, int[] values)
    {
        foreach (Output output in model.Outputs)
        {
            output.Write(text, model.Statement, values);
        }

        text.WriteLine("----------");
    }

    private void WriteStatistics(TextWriter text, ConstraintSolver solver, TimeSpan solving)
    {
        void Line(string name, decimal value) =>
            text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"%%%mzn-stat: {name}={value:0.######}"));

        Line("initTime", (decimal)Stopwatch.GetElapsedTime(start, _read).TotalSeconds);
        Line("solveTime", (decimal)solving.TotalSeconds);
        Line("solutions", solver.SolutionCount);
        Line("variables", model.Statement.VariableCount);
        Line("constraints", model.Statement.Constraints.Count);
        Line("nodes", solver.Nodes);
        Line("failures", solver.Failures);
        if (solver.Solutions.Value is { } value)
        {
            Line("objective", value);
        }

        if (solver.Solutions.Bound is { } bound)
        {
            Line("objectiveBound", bound);
        }

        text.WriteLine("%%%mzn-stat-end");
    }
}
