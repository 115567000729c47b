using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Tests.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Constraints.Engine;

/// <summary>One finished call of the constraint solver.</summary>
internal sealed record Solving(ConstraintAnswer Answer, List<int[]> Solutions, ConstraintSolver Solver)
{
    public static ConstraintOptions Plain { get; } = new() { Engine = ConstraintEngine.Backtrack };

    /// <summary>
    /// The learning engine with no help from plain backtracking, which would solve a small problem alone.
    /// </summary>
    public static ConstraintOptions Learning { get; } = new() { Opening = 0, PlainShare = 0 };

    public static Solving Of(Statement statement, ConstraintOptions options, long seed = 1, Policy? policy = null)
    {
        List<int[]> solutions = [];
        var solver = new ConstraintSolver(statement, options, solutions.Add);
        RestartResult<ConstraintAnswer> result = Restart.Run(solver.Search, new RestartOptions
        {
            Policy = policy ?? Policy.Auto,
            Seed = seed,
            Jobs = options.Jobs,
            Timeout = TimeSpan.FromMinutes(1),
        });
        return new(result.Value, solutions, solver);
    }

    /// <summary>Settings for one engine, drawn so that rare paths are common.</summary>
    public static ConstraintOptions Draw(ConstraintEngine engine, SeededRandom random) => new()
    {
        Engine = engine,
        IgnoresOrder = random.NextBool(),
        Branching = random.Next(8) is < 3 and var branching ? (Branching)branching : null,
        Noise = random.Next(4) == 0 ? 50 : null,
        Opening = random.Next(4) == 0 ? random.Next(60) : 0,
        PlainShare = random.Next(8) == 0 ? 0.1 : 0,
        Tuning = FuzzCases.Tuning(random),
    };

    public static string[] Sorted(IEnumerable<int[]> solutions) =>
        [.. solutions.Select(values => string.Join(' ', values)).Order(StringComparer.Ordinal)];
}
