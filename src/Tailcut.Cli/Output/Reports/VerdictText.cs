namespace Tailcut.Cli;

/// <summary>A verdict in plain words.</summary>
/// <param name="Verdict">Its kind.</param>
/// <param name="Headline">What to do, in one sentence.</param>
/// <param name="Reason">Why, with the figures.</param>
/// <param name="Command">What to paste next, if anything.</param>
/// <param name="Remark">What to know about that command.</param>
internal sealed record VerdictText(
    Verdict Verdict, string Headline, string Reason, string? Command = null, string? Remark = null)
{
    public static VerdictText Of(Analysis analysis)
    {
        AnalyzedRuns[] solvers = analysis.Solvers;
        Shortfall shortfall = solvers[0].Advice.Shortfall;
        bool allLackTheSame = shortfall != Shortfall.None && solvers.All(one => one.Advice.Shortfall == shortfall);
        return solvers.Length == 1 || allLackTheSame ? Of(solvers[0]) : OfSeveral(solvers);
    }

    public static VerdictText Of(AnalyzedRuns subject)
    {
        int helped = subject.Members.Count(member => member.Advice.Verdict == Verdict.Restart);
        VerdictText finding = subject.Advice.Verdict switch
        {
            Verdict.Restart => ToRestart(subject, subject.Advice.Recommended!.Value, subject.Advice.Gain!.Value),
            _ when helped > 0 && helped >= 0.1 * subject.Members.Length => NoSharedCutoff(subject, helped),
            Verdict.NoGain => NoGain(subject),
            _ => TooFew(subject),
        };
        return subject.Unit != CostUnit.Conflicts || finding.Verdict == Verdict.TooFewRuns ? finding : finding with
        {
            Command = finding.Verdict == Verdict.Restart ? finding.Command : SuggestedCommands.Using(subject, "auto"),
            Remark = "This holds for runs that start afresh, as those of 'sample' do. In 'solve', cdcl keeps what it "
                + "learned when it restarts, and its own policy, auto, is made for that.",
        };
    }

    private static VerdictText OfSeveral(AnalyzedRuns[] solvers)
    {
        AnalyzedRuns[] helped = [.. solvers.Where(solver => solver.Advice.Verdict == Verdict.Restart)];
        int open = solvers.Count(solver => solver.Advice.Verdict == Verdict.TooFewRuns);
        string rest = open == 0 ? "" : $"For {Words.Count(open, "solver")} the runs do not tell. ";
        if (helped.MinBy(solver => solver.Advice.Recommended!.Value.ExpectedCost) is not { } cheapest)
        {
            return new(
                open == solvers.Length ? Verdict.TooFewRuns : Verdict.NoGain,
                $"Restarts are shown to help none of the {solvers.Length} solvers.",
                rest + "Add --solver NAME for one solver's advice.");
        }

        VerdictText best = Of(cheapest);
        return best with
        {
            Headline = $"Restarts help {helped.Length} of {solvers.Length} solvers.",
            Reason = $"{rest}Of those helped, {cheapest.Solver} costs least. {best.Headline}",
        };
    }

    private static VerdictText ToRestart(AnalyzedRuns subject, CutoffCost plan, Interval gain)
    {
        bool isBound = subject.Advice.IsBound;
        string times = $"{(isBound ? "at least" : "about")} {Figures.Round(gain.Value)} times";
        string costs = $"An answer then costs {Words.Cost(plan.ExpectedCost, subject.Unit)} on average"
            + $"{(subject.IsFamily ? " over the instances" : "")}, against {Uncut(subject)} with no restarts.";
        string interval = double.IsFinite(gain.High)
            ? $"is {Figures.Round(gain.Low)} to {Figures.Round(gain.High)} times"
            : $"starts at {Figures.Round(gain.Low)} times and has no upper end, since "
                + (isBound ? "the longest runs were cut off" : "the tail may be too heavy to have a mean");
        return new(
            Verdict.Restart,
            $"Restart after {Words.Cost(plan.Cutoff, subject.Unit)}: answers come {times} sooner.",
            $"{costs} The gain's 90% interval {interval}.{OwnCutoffs(subject, plan)}{LeftOut(subject)}",
            SuggestedCommands.Restarting(subject, plan.Cutoff),
            "'mostly' spends about a twentieth of the effort on ever longer runs, "
                + "so a harder instance is still solved in the end.");
    }

    private static VerdictText NoSharedCutoff(AnalyzedRuns family, int helped) => new(
        family.Advice.Verdict,
        $"Restarts help {Words.Number(helped)} of {Words.Count(family.Members.Length, "instance")}, "
            + "but no one cutoff is shown to suit them all.",
        "A cutoff that serves the easy instances may never solve the hard ones. Let a growing schedule find each "
            + $"instance's scale, or fit one to these runs with 'tailcut learn --method greedy'.{LeftOut(family)}",
        SuggestedCommands.Using(family, "auto"));

    private static VerdictText NoGain(AnalyzedRuns subject)
    {
        RunDistribution runs = subject.Runs;
        string range = subject.Advice.IsBound ? $" up to {Words.Cost(runs.Longest, subject.Unit)}" : "";
        string retries = runs.FailedCount > 0 ? " That includes trying another seed after a failure." : "";
        string racing = subject.Statistics.Speedup(2) is >= 1.5 and var gain
            ? $" Racing does help: with --jobs 4, answers come about {Figures.Round(gain)} times sooner."
            : "";

        // The rule of three: if none of n runs shows an event, its chance is below 3 / n, with 95 % confidence.
        string doubt = runs.Count < 100
            ? $" {Words.Count(runs.Count, "run")} can miss a long run that is rarer than one in {runs.Count / 3}."
            : "";
        return new(
            Verdict.NoGain,
            "Restarts do not help: let each run finish.",
            $"No cutoff{range} saves a tenth or more beyond what chance explains. "
                + $"With none, an answer costs {Uncut(subject)} on average.{retries}{racing}{doubt}{LeftOut(subject)}",
            SuggestedCommands.Using(subject, "none"));
    }

    private static VerdictText TooFew(AnalyzedRuns subject)
    {
        (RunDistribution runs, Advice advice) = (subject.Runs, subject.Advice);
        (string longest, string count) = (Words.Cost(runs.Longest, subject.Unit), Words.Count(runs.Count, "run"));
        (string headline, string reason) = advice.Shortfall switch
        {
            Shortfall.NoneSolved when runs.CutOffCount == 0 => (
                "No run gave an answer, so there is nothing to tune yet.",
                "Every run failed. Check that the command can succeed and that its statuses were read as you meant "
                    + "(--solved-status), then try more seeds."),
            Shortfall.NoneSolved => (
                "No run was solved, so the runs do not tell whether restarts help.",
                $"No answer came within {longest}, the longest run. Measure with a higher cutoff."),
            Shortfall.OneRunEach => (
                "One run per instance is too few to tell whether restarts help.",
                "A slow run may be a hard instance or an unlucky seed, and restarts cure only the second. "
                    + "Run a few typical instances with many seeds each."),
            Shortfall.LowLimit => (
                "Too many runs were cut off to tell whether restarts help.",
                $"Up to {longest} no cutoff is shown to beat waiting, and what the unfinished runs do next decides. "
                    + "Measure with a higher cutoff."),
            Shortfall.FewAnswers => (
                "Too few runs were solved to tell whether restarts help.",
                $"Only {runs.SolvedCount} of {count} gave an answer. Measure more runs, with a higher cutoff."),
            Shortfall.Unproven => (
                "Restarts may help, but these runs are too few to be sure.",
                $"A cutoff of {Words.Cost(advice.Candidate!.Value.Cutoff, subject.Unit)} looks "
                    + $"{Figures.Round(advice.Gain!.Value.Value)} times better than none, "
                    + "but luck could explain that. Measure more runs."),
            _ => (
                $"{count} {(runs.Count == 1 ? "is" : "are")} too few to tell whether restarts help.",
                "It takes at least 10 seeds on an instance, and about 100 for a good cutoff."),
        };

        int each = runs.Count / Math.Max(1, subject.Members.Length);
        int wanted = advice.Shortfall is Shortfall.Unproven or Shortfall.FewAnswers ? 4 * each : each;
        double cutoff = runs.Longest * (advice.Shortfall is Shortfall.Unproven or Shortfall.OneRunEach ? 1 : 10);
        string? command = SuggestedCommands.Sampling(subject, Math.Max(wanted, subject.IsFamily ? 30 : 100), cutoff);
        return new(Verdict.TooFewRuns, headline, reason, command);
    }

    private static string Uncut(AnalyzedRuns subject) =>
        (subject.Advice.IsBound ? "at least " : "") + Words.Cost(subject.Advice.UncutCost!.Value, subject.Unit);

    private static string OwnCutoffs(AnalyzedRuns family, CutoffCost shared)
    {
        double? own = family.Members.Average(one => one.Advice.Recommended?.ExpectedCost ?? one.Advice.UncutCost);
        return 1.5 * own < shared.ExpectedCost
            ? $" With its own cutoff for each instance, it would cost {Words.Cost(own!.Value, family.Unit)}."
            : "";
    }

    private static string LeftOut(AnalyzedRuns family)
    {
        int unsolved = family.Members.Count(member => member.Runs.SolvedCount == 0);
        return unsolved > 0 ? $" These figures leave out {Words.Count(unsolved, "instance")} that no run solved." : "";
    }
}
