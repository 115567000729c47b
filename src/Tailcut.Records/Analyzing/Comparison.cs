namespace Tailcut.Records;

/// <summary>
/// Several solvers on the instances that they all met, under one limit, as competitions compare them. Where an instance
/// has several runs, it counts as solved by the share of them that were.
/// </summary>
internal sealed class Comparison
{
    private readonly ScheduleForecast? _forecast;

    private Comparison(AnalyzedRuns[][] instances, int leftOut)
    {
        (Instances, LeftOut, Unit) = (instances.Length, leftOut, instances[0][0].Unit);
        AnalyzedRuns[][] bySolver =
            [.. instances[0].Select((_, solver) => Array.ConvertAll(instances, instance => instance[solver]))];
        double[] limits = [.. bySolver.Where(own => own.Any(one => one.Runs.Unseen > 0))
            .Select(own => own.Max(one => one.Limit))];
        Limit = limits.Length > 0 ? limits.Min() : bySolver.Max(own => own.Max(one => one.Runs.Longest));
        double overhead = instances[0][0].Overhead;
        Solvers = [.. bySolver
            .Select(own => SolverScore.Of(own[0].Solver ?? "", [.. own.Select(one => one.Runs)], Limit, overhead))
            .OrderBy(score => score.Par2.Value)];
        VirtualBest = SolverScore.BestOf(Solvers);
        _forecast = ScheduleForecast.Of(
            instances.Select(solvers => Array.ConvertAll(solvers, one => one.Runs)),
            Unit,
            new CostModel(Limit + overhead, overhead));
        Portfolio = _forecast is null ? null : SolverScore.Of(_forecast, Limit);
    }

    public CostUnit Unit { get; }

    public int Instances { get; }

    /// <summary>The instances that some solver never met.</summary>
    public int LeftOut { get; }

    /// <summary>The lowest limit that cut any solver's longest runs; with none, the longest run.</summary>
    public double Limit { get; }

    /// <summary>The best first.</summary>
    public SolverScore[] Solvers { get; }

    /// <summary>On each instance, the solver that is best there in hindsight.</summary>
    public SolverScore VirtualBest { get; }

    /// <summary>The greedy schedule over all solvers; null if nothing was solved.</summary>
    public SolverScore? Portfolio { get; }

    public bool IsPortfolioHeldOut => _forecast?.IsHeldOut == true;

    /// <summary>Whether chance does not explain the best solver's lead over the second.</summary>
    public bool IsLeadClear => Solvers[1].Minus(Solvers[0]).Low > 0;

    /// <summary>Null with one solver, or if no instance was met by all.</summary>
    public static Comparison? Of(AnalyzedRuns[] all)
    {
        Dictionary<string, int> places = all.Select(one => one.Solver ?? "").Distinct().Index()
            .ToDictionary(solver => solver.Item, solver => solver.Index);
        if (places.Count < 2)
        {
            return null;
        }

        // Given no file, sample names the instance after the command and a digest, though the job is the same.
        bool areCommands = all.Length == places.Count && all.All(
            one => one.Instance is [.., '-', _, _, _, _, _, _] name && name[^6..].All(char.IsAsciiHexDigitLower));
        ILookup<bool, AnalyzedRuns[]> isMetByAll = all.GroupBy(one => areCommands ? "" : one.Instance)
            .Select(solvers => solvers.OrderBy(one => places[one.Solver ?? ""]).ToArray())
            .ToLookup(solvers => solvers.Length == places.Count);
        return isMetByAll[true].Any() ? new Comparison([.. isMetByAll[true]], isMetByAll[false].Count()) : null;
    }

    /// <summary>The instances that it alone ever solved, and the rise in the virtual best's PAR2 without it.</summary>
    public (int Alone, double Rise) ContributionOf(SolverScore solver)
    {
        SolverScore others = SolverScore.BestOf([.. Solvers.Where(other => other != solver)]);
        return (solver.Results.Zip(others.Results).Count(pair => pair.First.Chance > 0 && pair.Second.Chance == 0),
            others.Par2.Value - VirtualBest.Par2.Value);
    }
}
