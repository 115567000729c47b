namespace Tailcut;

/// <summary>One instance's runs, by the index of their solver. A solver that never met it has none.</summary>
internal sealed class RecordedInstance(string name)
{
    private static readonly RunDistribution Unknown = RunDistribution.Fit([]);

    private readonly List<(Run[] Runs, RunDistribution Distribution)> _solvers = [];

    public string Name { get; } = name;

    /// <summary>Its place in its recording.</summary>
    public int Number { get; init; }

    public bool IsEverSolved => _solvers.Exists(solver => solver.Distribution.SolvedCount > 0);

    /// <summary>Whether some solver's longest runs were cut off, so that nothing is known of their end.</summary>
    public bool IsOpenEnded => _solvers.Exists(solver => solver.Distribution is { Count: > 0, IsComplete: false });

    public double Longest => _solvers.Max(solver => solver.Distribution.Longest);

    public int SolverCount => _solvers.Count;

    public int RunCount => _solvers.Sum(solver => solver.Distribution.Count);

    public Run[] Runs(int solver) => solver < _solvers.Count ? _solvers[solver].Runs : [];

    public RunDistribution Distribution(int solver) => solver < _solvers.Count
        ? _solvers[solver].Distribution
        : Unknown;

    public void Add(int solver, Run[] runs)
    {
        Run[] all = Runs(solver) is [] ? runs : [.. Runs(solver), .. runs];
        Set(solver, RunDistribution.Fit(all), all);
    }

    /// <summary>The runs themselves are needed only for Lemma 3 and for their features.</summary>
    public void Set(int solver, RunDistribution distribution, Run[]? runs = null)
    {
        while (_solvers.Count <= solver)
        {
            _solvers.Add(([], Unknown));
        }

        _solvers[solver] = (runs ?? [], distribution);
    }

    /// <summary>
    /// The solver and fixed cutoff that are best for this instance alone; null if it was never solved.
    /// </summary>
    public (int Solver, CutoffCost Best)? BestFixed(double overhead, double minCutoff)
    {
        (int Solver, CutoffCost Best)? found = null;
        for (int solver = 0; solver < _solvers.Count; solver++)
        {
            if (Distribution(solver).BestCutoff(overhead, minCutoff) is { } best
                && !(best.ExpectedCost >= found?.Best.ExpectedCost))
            {
                found = (solver, best);
            }
        }

        return found;
    }
}
