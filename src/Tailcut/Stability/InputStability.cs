namespace Tailcut;

/// <summary>
/// One input's runs, and their verdict. Two of Wald's sequential tests decide it: whether failures are rare, and
/// whether successes are. Each weighs a chance of 1 % against one of 14 %, which puts the border at 5 %.
/// </summary>
/// <param name="name">The input's.</param>
internal sealed class InputStability(string name)
{
    private const double Rare = 0.01;
    private const double Common = 0.14;

    // The logarithms of the odds that settle a test. Being called flaky fails a build, so that needs the higher odds.
    private const double OddsOfRare = 3;
    private const double OddsOfCommon = 4;

    // Where no more runs can be had, odds of four to one give a verdict. Ten runs that agree reach them.
    private const double LastOdds = 1.386;

    // An input is slow, and not flaky, if nine in ten of its successes take over half of the cutoff, and as many of
    // its other runs are cut off. A heavy tail seldom gives so many such successes in a row.
    private const double SlowShare = 0.9;
    private const int SlowSuccesses = 6;

    private readonly List<double> _costs = [];
    private double _cutoff;

    public string Name => name;

    /// <summary>The solver, where a log has several.</summary>
    public string? Solver { get; init; }

    /// <summary>A digest of the input's content, if it is a file.</summary>
    public string? Digest { get; init; }

    public SuccessCount Count { get; private set; }

    public int CutOff { get; private set; }

    /// <summary>The cheapest success.</summary>
    public Run? Good { get; private set; }

    /// <summary>The first run that failed, or else the first that was cut off, or else the costliest.</summary>
    public Run? Bad { get; private set; }

    /// <summary>What all its runs cost.</summary>
    public double Cost { get; private set; }

    /// <summary>The least, median and greatest cost of a success, if there was one.</summary>
    public (double Least, double Median, double Most)? Spread => _costs.Count == 0
        ? null
        : (_costs[0], (_costs[(_costs.Count - 1) / 2] + _costs[_costs.Count / 2]) / 2, _costs[^1]);

    /// <summary>Whether more runs are unlikely to change the verdict.</summary>
    public bool IsSettled => StableOdds >= OddsOfRare || BrokenOdds >= OddsOfRare
        || (Math.Max(StableOdds, BrokenOdds) <= -OddsOfCommon && !(LooksSlow && Count.Solved < SlowSuccesses));

    public StabilityVerdict Verdict => StableOdds switch
    {
        >= LastOdds => StabilityVerdict.Stable,
        > -LastOdds => StabilityVerdict.Undecided,
        _ when BrokenOdds > 0 => 2 * CutOff > Count.Unsolved ? StabilityVerdict.TooSlow : StabilityVerdict.Broken,
        _ => LooksSlow ? StabilityVerdict.TooSlow : StabilityVerdict.Flaky,
    };

    /// <summary>Whether it is flaky, broken or too slow.</summary>
    public bool IsUnreliable => Verdict < StabilityVerdict.Undecided;

    private double StableOdds => OddsThatRare(Count.Unsolved, Count.Solved);

    private double BrokenOdds => OddsThatRare(Count.Solved, Count.Unsolved);

    private bool LooksSlow => CutOff >= SlowShare * Count.Unsolved && _costs.Count > 0
        && _costs[(int)((1 - SlowShare) * _costs.Count)] > _cutoff / 2;

    public void Add(in Run run)
    {
        bool isSolved = run.Outcome == Outcome.Solved;
        Count = new SuccessCount(Count.Solved + (isSolved ? 1 : 0), Count.Runs + 1);
        Cost += run.Cost;
        if (isSolved)
        {
            int place = _costs.BinarySearch(run.Cost);
            _costs.Insert(place < 0 ? ~place : place, run.Cost);
            Good = Good?.Cost <= run.Cost ? Good : run;
        }

        // A run that fell silent was stuck, and not merely slow.
        if (run.Outcome == Outcome.CutOff && run.Why.Kind != EndKind.Stall)
        {
            (CutOff, _cutoff) = (CutOff + 1, Math.Max(_cutoff, run.Cost));
        }

        Bad = Bad is { } held && Badness(held).CompareTo(Badness(run)) >= 0 ? held : run;
    }

    /// <summary>Takes many runs at once, the cheapest first, which keeps that quick.</summary>
    public void AddAll(IEnumerable<Run> runs)
    {
        foreach (Run run in runs.OrderBy(run => run.Outcome == Outcome.Solved ? run.Cost : 0))
        {
            Add(run);
        }
    }

    private static double OddsThatRare(int events, int others) =>
        (events * Math.Log(Rare / Common)) + (others * Math.Log((1 - Rare) / (1 - Common)));

    private static (int, double) Badness(in Run run) => run.Outcome switch
    {
        Outcome.Failed => (2, 0),
        Outcome.CutOff => (1, 0),
        _ => (0, run.Cost),
    };
}
