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
    public const int ResumingHorizon = 12; // In bins, so tenfold. Looking further ahead costs time and changes little.
    public const double ProofShare = 0.08; // Short runs only delay a proof, so they get this share of its estimate.
    public const double ProofOpening = 100; // What they may cost before the tree has an estimate.

    // Timed runs that can be paused. What short runs may cost is counted against the long runs' progress.
    public const double ShortShare = 0.42; // A steady command may cost 1.5 times its own time, overhead included.
    public const double ShortOpening = 0.3; // Seconds that they may take in advance, which is too little to notice.
    public const double OpeningShare = 0.3; // Their share until that is paid back. Past 1.5 s, all is under a third.
    public const double RepayingShare = 0.2; // The same after a head start, which is larger. At 0, luck would wait.
    public const double EarningGrowth = 0.03; // The long run's least piece, so that a long call is seldom paused.
    public const double UnpausedGrowth = 3; // A run that becomes unsafe only late is probably near its end.
    public const double SearchForLuck = 0.4; // Divided by the calls so far: their least share before any rescue.

    // Trust in the history of timed runs.
    public const double PayingChance = 0.5; // With a rescue on record, this chance that restarts help is evidence.
    public const double HeadStartInAnswers = 6; // If the history is right, about one call in 400 costs more than this.
    public const double RefutingMargin = 1.5; // A paused run this much longer than all known refutes the history.

    // A timed call's limits.
    public const int WholeAttempts = 10; // So many of the attempts, and half of the rest, are never cut.
    public const double TimeoutShare = 0.4; // Cuts may take this much of it, which leaves one attempt over half.
    public const int WholeFailures = 20; // A command that fails alike is given up after so many.
    public const double FailureMargin = 1.5; // The time of a failure varies a little from run to run.

    // The best of so many attempts.
    public const double BestOfMargin = 10; // Frozen. A run this many times longer than any answer has probably hung.
    public const double BestOfFirstCutoff = 600; // Frozen. In default cutoffs, so a minute while nothing is known.

    // Scores of finished runs.
    public const double ScoredPatience = 0.2; // The share of the budget that a first run has before others are tried.
    public const double WholeRunMargin = 4; // In median finished runs. A tail that is not heavy hardly gets this far.
    public const int CutsPerDoubling = 8; // Longer runs are seldom needed, so they get a small part of the effort.
    public const double FirstTurn = 0.8; // A solver's first run may take this much of an equal share of the budget.
    public const int FairRounds = 2; // One score may be bad luck, and two of each show how much scores scatter.
    public const double Optimism = 1; // In standard errors. The call is short, so it soon backs the likely best.

    // Runs that improve as they go. Shares are of the budget.
    public const double RungRatio = 3; // The usual one for successive halving.
    public const double LowestRung = 0.001; // Where seeds matter at once, many cheap looks beat a few long ones.
    public const double ChallengersOpening = 0.05; // Enough to compare some seeds, and little for one long run to lose.
    public const double LeastChallengersShare = 0.03; // While the leader improves fast, nobody could catch up with it.
    public const double BlindChallengersShare = 0.3; // While scores tell no seeds apart: as for any paused run.
    public const double LongestLook = 0.1; // A second score shows how much seeds differ, which is worth this much.
    public const double MostChallengersShare = 0.8; // A leader that has stopped improving may still jump.
    public const double GainWeight = 2; // Challengers get the least once the leader gains half of what seeds differ by.
    public const double LeadFromBehind = 2; // In differences between seeds: how far a fast improver may trail and lead.
    public const int BracketRatio = 3; // One new run in so many skips a rung, one in its square two, and so on.
    public const double LeaderGrowth = 1.3; // The leader is looked at this often, to see whether it still improves.
    public const double SolversOpening = 0.25; // What several solvers' first runs share, since some start slowly.
    public const int MostPaused = 12; // Each holds its memory. More would hardly ever be promoted.
    public const double TrialRun = 0.04; // Without pausing: long enough to show settling, and cheap for a long run.
    public const double SettledGrowth = 1.1; // With no budget either, runs must in the end be long enough.

    // Experiments for the sake of later calls. Credits are counted in usual costs of an answer.
    public const double ExperimentShare = 0.5; // The most that short ones may take of one call.
    public const double RunBeforeExperiments = 0.3; // Timed ones wait for a run this long, which a small input ends in.
    public const double LeastShortGain = 30; // A short cutoff is tried only if a success would be this much cheaper.
    public const double QuickRunCredit = 0.5; // One quick success may have been an easy instance, so it earns little.
    public const double EarlyCredit = 0.3; // What a short cutoff gets even though no run was ever that quick,
    public const int EarlyCalls = 8; // in this many first calls of a family,
    public const double LeastEarlyGain = 100, MostEarlyGain = 3000; // if that buys between so many runs.
    public const int CallsBeforeLongRuns = 3; // Until then, the beliefs ask for long runs by themselves.
    public const double LongRunCredit = 2; // What long ones may waste in all, beyond what their successes repay.
    public const double LongestExperiment = 1.6; // Beyond this many usual costs, restarting is surely cheaper.

    // Watching.
    public const int FewestWatchedRuns = 200; // Fewer cannot show on held-out runs that rules help.
    public const int MostWatchedRuns = 4000; // More would delay the call that learns from them.
    public const double WorthWatching = 0.9; // Rules are compared with a fixed cutoff, which auto alone already beats.
    public const int CallsPerUnwatched = 12; // One in so many ignores the rules, to learn about the runs that they cut.
}
