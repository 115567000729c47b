namespace Tailcut.Cli;

/// <summary>Sums up each solver's runs in a call, and lists the solvers with the best first.</summary>
internal sealed class SolverRanking(IReadOnlyList<string> solvers)
{
    private const int MostListed = 20;

    private readonly Dictionary<string, Results> _results = solvers.ToDictionary(name => name, _ => new Results());

    /// <summary>Has the call's runs come here too.</summary>
    public RestartOptions Follow(RestartOptions options) => options with { OnRun = options.OnRun + Note };

    public void Print()
    {
        // The best score decides, as it does for the winner.
        var ranked = _results.OrderBy(solver => solver.Value.Best.Run?.Scored?.Loss ?? double.PositiveInfinity)
            .ThenByDescending(solver => solver.Value.Solved).ThenBy(solver => solver.Value.Runs == 0).ToList();
        foreach ((int place, (string name, Results results)) in ranked.Take(MostListed).Index())
        {
            string scores = results.Best.Run?.Scored is not { } best ? $"{results.Solved} solved"
                : results.Scores == 1 ? $"score {best.Score}"
                : $"best {best.Score}, mean {results.Sum / results.Scores:G6}";
            Messages.Note($"{place + 1}. {name}: "
                + (results.Runs == 0 ? "not tried" : $"{scores} ({Words.Count(results.Runs, "attempt")})"));
        }

        if (ranked.Count > MostListed)
        {
            Messages.Note($"and {Words.Number(ranked.Count - MostListed)} more, which --log would list");
        }
    }

    private void Note(CallIdentity call, Run run)
    {
        Results results = _results[run.Solver!];
        (results.Runs, results.Solved) = (results.Runs + 1, results.Solved + (run.Outcome == Outcome.Solved ? 1 : 0));
        if (run.Score is { } score)
        {
            (results.Scores, results.Sum) = (results.Scores + 1, results.Sum + score);
            results.Best.Offer(true, run);
        }
    }

    private sealed class Results
    {
        public BestAnswer<bool> Best { get; } = new((_, _) => false);

        public long Runs { get; set; }

        public long Solved { get; set; }

        public long Scores { get; set; }

        public double Sum { get; set; }
    }
}
