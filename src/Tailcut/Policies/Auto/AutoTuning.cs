namespace Tailcut.Adaptive;

/// <summary>
/// The constants of <c>auto</c>, chosen on the tuning families of the replay benchmark. Those of its priors stand in
/// <see cref="Shapes"/>, <see cref="FirstPrior"/> and <see cref="FamilyPrior"/>. A counted call with one job and no
/// history must keep its result in every release, so the constants marked as frozen can never change.
/// </summary>
internal static class AutoTuning
{
    // Planning.
    public const double ReplanGrowth = 0.15; // Frozen. Planning anew at this growth in cost keeps thinking logarithmic.
    public const double MaxCutoffRatio = 2.5; // Limits a cutoff to this many times the longest run that is known.
    public const double RefreshRatio = 1.5; // Frozen. Best costs are slow to compute, so they follow only such changes.

    // The ladder, which bounds the loss when the beliefs are wrong.
    public const double LadderShare = 0.6; // Frozen. Its share of what a call spends beyond the family's usual cost.
    public const double LadderRatio = 3; // Frozen. Fewer rungs leave more effort for each.
    public const double LadderHalfLife = 8; // The share halves after so many calls, as the beliefs earn trust.
    public const double UsualCostInMeans = 8; // Independent runs hardly ever cost more than this many mean calls.

    // Dropping the attempt that is never cut.
    public const int CallsToBeSure = 5; // Fewer calls can look heavy-tailed by chance.
    public const double SureChance = 0.9; // The attempt costs little, so it goes only when restarts very likely help.
    public const float HelpfulGain = 1.5f; // Restarts count as helping if they save a third.

    // Short runs beside a suspended one.
    public const double PieceGrowth = 0.5; // The long run grows by half at a time, so it is seldom suspended.
    public const double LeastPieceGrowth = 0.125; // The same reason, where it only has to pay for one short run.
    public const double ShortRunBias = 3; // With no history, too few short runs cost more than too many can.
    public const double ProofShare = 0.08; // Short runs only delay a proof, so they get this share of its estimate.
    public const double ProofOpening = 100; // What they may cost before the tree has an estimate.

    // The best of so many attempts.
    public const double BestOfMargin = 10; // Frozen. A run this many times longer than any answer has probably hung.
    public const double BestOfFirstCutoff = 600; // Frozen. In default cutoffs, so a minute while nothing is known.

    // One long run for the sake of later calls.
    public const int CallsBeforeExploring = 3; // Until then, the beliefs ask for long runs by themselves.
    public const double ExploringCredit = 2; // In usual costs of an answer: what such runs may waste in all.
    public const double LongestExploration = 1.6; // In usual costs too. Beyond that, restarting is surely cheaper.

    // Watching.
    public const int FewestWatchedRuns = 200; // Fewer cannot show on held-out runs that rules help.
    public const int MostWatchedRuns = 4000; // More would delay the call that learns from them.
    public const double WorthWatching = 0.9; // Rules are compared with a fixed cutoff, which auto alone already beats.
    public const int CallsPerUnwatched = 12; // One in so many ignores the rules, to learn about the runs that they cut.
}
