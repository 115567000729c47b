using Tailcut.Solvers.Planning.Grounding;

namespace Tailcut.Solvers.Planning.Encoding;

/// <summary>What the formulas of all horizons share.</summary>
internal sealed class Encoder
{
    private const int MaxSteps = 10_000;

    public Encoder(PlanningProblem problem, CancellationToken cancellation)
    {
        Task = GroundTask.Of(problem, cancellation);
        Graph = new PlanningGraph(Task, cancellation);
        MutexGroups = Graph.MutexGroups(cancellation);
        Interferences = Interference.Of(Task, Graph, cancellation);
        StepSize = 1 + (4L * Task.FactCount)
            + Task.Operators.Sum(op => 3L * (op.Needs.Length + op.Adds.Length + op.Deletes.Length))
            + Task.Operators.Sum(op => 6L * (op.Guard.Facts.Count() + op.Reads.Length))
            + Task.Deleters.Where((_, fact) => Task.Readers[fact].Length > 0).Sum(deleters => 8L * deleters.Length)
            + MutexGroups.Sum(group => group.Length == 2 ? 2 : 6L * group.Length)
            + Interferences.Sum(rivals => 6L * rivals.Consumers.Length);
    }

    public GroundTask Task { get; }

    public PlanningGraph Graph { get; }

    public List<int[]> MutexGroups { get; }

    public List<Interference> Interferences { get; }

    /// <summary>About how many literals a step takes.</summary>
    public long StepSize { get; }

    /// <summary>The longest horizon whose formula stays within the limit of size.</summary>
    public int LongestHorizon => (int)Math.Min(MaxSteps, Sat.Formulas.MaxLiterals / StepSize);
}
