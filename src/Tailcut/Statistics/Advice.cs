namespace Tailcut;

/// <summary>Whether to restart.</summary>
public enum Verdict
{
    /// <summary>The runs show, beyond chance, that a cutoff saves at least a tenth.</summary>
    Restart,

    /// <summary>No cutoff is worth having.</summary>
    NoGain,

    /// <summary>The runs do not tell.</summary>
    TooFewRuns,
}

/// <summary>Why the runs do not tell, and so what to measure next.</summary>
internal enum Shortfall
{
    None,
    NoneSolved,
    FewRuns,
    OneRunEach,
    FewAnswers,

    /// <summary>So many runs were cut off that what happens later decides.</summary>
    LowLimit,

    /// <summary>There seems to be a gain, but chance could explain it.</summary>
    Unproven,
}

/// <summary>
/// Whether restarts help on one instance or a family, with which cutoff, and by how much. For a family it minimises
/// the sum of the instances' expected costs; costs are then means over the instances that were ever solved.
/// </summary>
public sealed record Advice
{
    private const int MinRuns = 10;
    private const int MinAnswers = 3;
    private const double MinGain = 1.1;
    private const double SuggestiveGain = 1.5;
    private const double MostLeftRunning = 0.25;

    // These are the normal quantiles that chance exceeds 1.5 and 16 times in a hundred.
    private const double Proof = 2.17;
    private const double Hint = 1;

    // At most about this share of the instances that gain nothing are told to restart.
    private const double FalseAdvice = 0.025;

    private Advice()
    {
    }

    /// <summary>Whether to restart.</summary>
    public Verdict Verdict { get; private init; } = Verdict.TooFewRuns;

    /// <summary>The cutoff that did best on these very runs, which flatters it; null if none was solved.</summary>
    public CutoffCost? Best { get; private init; }

    /// <summary>A safe cutoff, with a cost that does not flatter it; null unless the verdict is to restart.</summary>
    public CutoffCost? Recommended => Verdict == Verdict.Restart ? Candidate : null;

    /// <summary>
    /// The expected cost with no cutoff; a lower bound if <see cref="IsBound"/>, and null if no run was solved.
    /// </summary>
    public double? UncutCost { get; private init; }

    /// <summary>How many times cheaper the safest cutoff is than none; null with too few runs to resample.</summary>
    public Interval? Gain { get; private init; }

    /// <summary>
    /// Whether the longest runs were cut off, so that <see cref="UncutCost"/> and <see cref="Gain"/> may be larger.
    /// </summary>
    public bool IsBound { get; private init; }

    internal CutoffCost? Candidate { get; private init; }

    internal Shortfall Shortfall { get; private init; }

    /// <summary>For one instance that is told to restart, −ln of the chance that luck would show as much.</summary>
    internal double Surprise { get; private init; }

    /// <summary>The overhead that the advice assumes.</summary>
    internal double Overhead { get; private init; }

    /// <summary>
    /// Advice from the runs on each of one or more instances. The same runs always give the same advice.
    /// </summary>
    /// <param name="instances">The runs of one search on each instance.</param>
    /// <param name="unit">What they count.</param>
    /// <param name="overhead">What starting a run costs beyond its recorded cost.</param>
    public static Advice For(IReadOnlyList<RunDistribution> instances, CostUnit unit, double overhead = 0)
    {
        ArgumentNullException.ThrowIfNull(instances);
        ArgumentOutOfRangeException.ThrowIfNegative(overhead);
        RunDistribution[] solved = [.. instances.Where(runs => runs.SolvedCount > 0)];
        if (solved.Length == 0)
        {
            return new Advice { Shortfall = Shortfall.NoneSolved, IsBound = true, Overhead = overhead };
        }

        // A cost of 0 was rounded down. If it counted as free, restarting at once would look like a gain on any search.
        double resolution = solved.Any(runs => runs.Costs[0] == 0) ? solved.Min(Resolution) : 0;
        double charged = solved.All(runs => runs.Longest == 0) ? overhead : Math.Max(overhead, resolution);
        var advice = new Advice
        {
            Best = solved.Length == 1 ? solved[0].BestCutoff(overhead) : SharedCutoff.Best(solved, overhead),
            UncutCost = solved.Average(runs => runs.UncutCost(charged)),
            IsBound = solved.Any(runs => runs.Unseen > 0),
            Overhead = charged,
            Shortfall = instances.Count > 1 && 2 * instances.Count(runs => runs.Count == 1) > instances.Count
                ? Shortfall.OneRunEach
                : solved.Sum(runs => runs.Count - 1L) < MinRuns - 1 ? Shortfall.FewRuns
                : solved.Sum(runs => (long)runs.SolvedCount) < MinAnswers ? Shortfall.FewAnswers
                : Shortfall.None,
        };
        if (advice.Shortfall != Shortfall.None)
        {
            return advice;
        }

        int answersNeeded = AnswersNeeded(solved);
        double floor = Math.Max(resolution, solved.Max(runs => CostOfAnswer(runs, answersNeeded)));
        (double cutoff, double cost, Interval gain) = new CutoffStudy(
            solved, charged, floor, unit.IsWhole && solved.All(IsCounted)).Run();
        return (advice with { Candidate = new CutoffCost(cutoff, cost / solved.Length), Gain = gain })
            .Judge(solved, gain, instances.Average(runs => runs.Unseen));
    }

    /// <summary>
    /// Whether some of these instances truly gain. Each may be told to restart by mistake, so there must be too many
    /// for that, or one whose evidence stands even though so many were tried (Bonferroni's rule).
    /// </summary>
    internal static bool DoSomeGain(IReadOnlyList<Advice> instances)
    {
        Advice[] gaining = [.. instances.Where(advice => advice.Verdict == Verdict.Restart)];
        double mistakes = FalseAdvice * instances.Count;
        return gaining.Length >= Math.Max(2, mistakes + (3 * Math.Sqrt(mistakes)))
            || gaining.Any(advice => Evidence.Passes(advice.Surprise - Math.Log(instances.Count), 1, Proof));
    }

    private static bool IsCounted(RunDistribution runs) => Array.TrueForAll(runs.Tally.Costs, double.IsInteger);

    /// <summary>The last decimal place that the least costs use.</summary>
    private static double Resolution(RunDistribution runs)
    {
        int places = 0;
        foreach (double cost in runs.Costs[..Math.Min(runs.Costs.Length, 20)])
        {
            while (places < 12 && Math.Round(cost, places) != cost)
            {
                places++;
            }
        }

        return 1 / Math.Pow(10, places);
    }

    /// <summary>
    /// The answers that a cutoff must have had on each instance. Two may be a fluke, unless the whole left tail shows
    /// that shorter runs are ever better value: its index is then below 1.
    /// </summary>
    private static int AnswersNeeded(RunDistribution[] solved) => solved.Length > 1 ? 1
        : Tails.Left(solved[0]) is { High: < 1 } ? MinAnswers - 1
        : MinAnswers;

    private static double CostOfAnswer(RunDistribution runs, int rank)
    {
        int index = 0;
        for (double answers = runs.Tally.Solved[0]; answers < rank; answers += runs.Tally.Solved[index])
        {
            index++;
        }

        return runs.Costs[index];
    }

    private Advice Judge(RunDistribution[] solved, Interval gain, double unseen)
    {
        RunDistribution[] telling =
            [.. solved.Where(runs => runs.SolvedCount > 1 || (runs.Count > 1 && runs.Tally.Solved[^1] == 0))];
        double surprise = telling.Sum(runs => Evidence.Significance(runs, Overhead));

        // In a family, cheap instances may supply the evidence while one costly instance supplies the gain by luck.
        if (gain.Value >= MinGain && (solved.Length == 1 || gain.Low >= 1)
            && Evidence.Passes(surprise, telling.Length, Proof))
        {
            return this with { Verdict = Verdict.Restart, Surprise = surprise };
        }

        Shortfall shortfall = unseen > MostLeftRunning ? Shortfall.LowLimit
            : gain.Value >= SuggestiveGain && Evidence.Passes(surprise, telling.Length, Hint) ? Shortfall.Unproven
            : solved.Sum(runs => runs.SolvedCount - 1L) <= MinAnswers ? Shortfall.FewAnswers
            : Shortfall.None;
        return this with
        {
            Shortfall = shortfall,
            Verdict = shortfall == Shortfall.None ? Verdict.NoGain : Verdict.TooFewRuns
        };
    }
}
