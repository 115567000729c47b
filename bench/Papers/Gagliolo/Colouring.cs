using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers.Gagliolo;

/// <summary>One of the paper's formulas, with its solver. That is opened once, and serves every call.</summary>
internal sealed class Colouring(string name, Lazy<Formula> formula)
{
    private IRunner<SatAnswer>? _runner;
    private double? _descent;

    public string Name => name;

    /// <summary>The counted way down to a run's first leaf, in backtracks, on average.</summary>
    public double Descent => _descent ??= Papers.Descent.Of(Search);

    private LookaheadSearch Search =>
        field ??= new LookaheadSearch(formula.Value, new LookaheadOptions { NoiseRank = 0.4 });

    /// <summary>The nine sets of 100.</summary>
    public static Colouring[][] Sets() =>
    [
        .. Enumerable.Range(0, 9)
            .Select(set => Satlib.Colourings(set).Select(one => new Colouring(one.Name, one.Formula)).ToArray()),
    ];

    /// <summary>The backtracks that a run takes; infinite if it needs more than the cutoff.</summary>
    public double Run(int seed, double cutoff)
    {
        _runner ??= Search.CreateRunner(0);
        return cutoff >= 1 && _runner.Run(new Trial(seed, cutoff)) is { Outcome: Outcome.Solved } ending
            ? ending.Cost
            : double.PositiveInfinity;
    }
}
