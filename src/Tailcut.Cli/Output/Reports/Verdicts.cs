namespace Tailcut.Cli;

/// <summary>Puts advice into words.</summary>
internal sealed class Verdicts(SuggestedCommands commands)
{
    private const int LargeGain = 5;

    public SuggestedCommands Commands => commands;

    public VerdictText Of(Analysis analysis)
    {
        AnalyzedRuns[] solvers = analysis.Solvers;
        Shortfall shortfall = solvers[0].Advice.Shortfall;
        bool allLackTheSame = shortfall != Shortfall.None
            && solvers.All(one => one.Advice.Shortfall == shortfall && !one.GainsOnlyApart);
        return solvers.Length == 1 || allLackTheSame ? Of(solvers[0]) : OfSeveral(solvers);
    }

    public VerdictText Of(AnalyzedRuns subject)
    {
        VerdictText text = subject.Advice switch
        {
            { Recommended: { } plan, Gain: { } gain } => ToRestart(subject, plan, gain),
            _ when subject.GainsOnlyApart => NoSharedCutoff(subject),
            { Verdict: Verdict.NoGain, IsBound: true } => NoGainSoFar(subject),
            { Verdict: Verdict.NoGain } => NoGain(subject),
            _ => TooFew(subject),
        };
        return subject.Unit != CostUnit.Conflicts || text.Verdict == Verdict.TooFewRuns ? text : text with
        {
            Command = text.Verdict == Verdict.Restart ? text.Command : commands.Using(subject, "auto"),
            Remark = "This holds for runs that start afresh, as those of 'sample' do. In 'solve', cdcl keeps what it "
                + "learned when it restarts, and its own policy, auto, is made for that.",
        };
    }

    private VerdictText OfSeveral(AnalyzedRuns[] solvers)
    {
        AnalyzedRuns[] helped = [.. solvers.Where(one => one.Advice.Verdict == Verdict.Restart || one.GainsOnlyApart)];
        AnalyzedRuns[] others = [.. solvers.Except(helped)];
        int open = others.Count(solver => solver.Advice.Verdict == Verdict.TooFewRuns);
        string rest = open == 0 ? "" : $"For {Words.Count(open, "solver")} the runs do not tell. ";
        if (helped.MinBy(one => one.Advice.Recommended?.ExpectedCost ?? one.Advice.UncutCost) is not { } cheapest)
        {
            return new(
                open == solvers.Length ? Verdict.TooFewRuns : Verdict.NoGain,
                $"Restarts are shown to help none of the {solvers.Length} solvers.",
                rest + (others.Any(one => one.Advice.IsBound) ? "Runs that were cut off may yet have been hangs. " : "")
                    + "Add --solver NAME for one solver's advice.");
        }

        VerdictText best = Of(cheapest);
        return best with
        {
            Verdict = Verdict.Restart,
            Headline = $"Restarts help {helped.Length} of {solvers.Length} solvers"
                + (helped.Any(one => one.GainsOnlyApart) ? ", at least on some instances." : "."),
            Reason = $"{rest}Of those helped, {cheapest.Solver} costs least. {best.Headline} {best.Reason}",
        };
    }

    /// <summary>Only the interval's low end is ever called "at least", and only if it is a gain.</summary>
    private VerdictText ToRestart(AnalyzedRuns subject, CutoffCost plan, Interval gain)
    {
        bool isBound = subject.Advice.IsBound, isSure = gain.Low >= Figures.SureGain;
        string sooner = !isSure ? "probably come sooner"
            : isBound ? $"come at least {Figures.Round(gain.Low)} times sooner"
            : $"come about {Figures.Round(gain.Value)} times sooner";
        string costs = $"An answer then costs {Words.Cost(plan.ExpectedCost, subject.Unit)} on average"
            + $"{(subject.IsFamily ? " over the instances" : "")}, against {Uncut(subject)} with no restarts.";
        string interval = double.IsFinite(gain.High)
            ? $"is {Figures.Round(gain.Low)} to {Figures.Round(gain.High)} times"
            : $"starts at {Figures.Round(gain.Low)} times and has no upper end, since "
                + (isBound ? "the longest runs were cut off" : "the tail may be too heavy to have a mean");
        string doubt = isSure ? "" : " Short runs succeed more often than chance explains, but it takes more runs to "
            + "say how much that gains.";
        return new(
            Verdict.Restart,
            $"Restart after {Words.Cost(plan.Cutoff, subject.Unit)}: answers {sooner}.",
            $"{costs} The gain's 90% interval {interval}.{doubt}{OwnCutoffs(subject, plan)}{LeftOut(subject)}",
            commands.Using(subject, subject.Policy!),
            "'mostly' spends about a twentieth of the effort on ever longer runs, "
                + "so a harder instance is still solved in the end.");
    }

    private VerdictText NoSharedCutoff(AnalyzedRuns family)
    {
        IEnumerable<string> most = family.Gaining.Take(3).Select(
            one => $"{Figures.Shorten(one.Instance!)} (about {Figures.Round(one.Advice.Gain!.Value.Value)} times)");
        string hindsight = family.GainingInHindsight(LargeGain) is > 0 and var count
            ? $" In hindsight, a cutoff gains {LargeGain} times or more on {Words.Number(count)}."
            : "";
        return new(
            family.Advice.Verdict,
            $"Restarts help {Words.Number(family.Gaining.Length)} of {Words.Count(family.Members.Length, "instance")}, "
                + "but no one cutoff suits them all.",
            $"The greatest gains are on {string.Join(", ", most)}.{hindsight}{OneSchedule(family)}{LeftOut(family)}",
            commands.Using(family, family.Policy!),
            $"That finds each instance's cutoff as it goes. For one schedule: {commands.Learning(family.Solver)}");
    }

    private static string OneSchedule(AnalyzedRuns family)
    {
        if (family.OneSchedule is not { } schedule)
        {
            return "";
        }

        string Of(IEnumerable<(double Cost, double Unsolved)> calls) =>
            $"{Figures.Percent(1 - calls.Average(call => call.Unsolved))} of calls, at a mean cost of "
            + Words.Cost(calls.Average(call => call.Cost), family.Unit);
        return $" Given {Words.Cost(family.Limit, family.Unit)} for each call, one schedule for all would solve "
            + $"{Of([.. schedule.Within(schedule.CostModel.Bound)])}, on instances that it was not learned from. "
            + $"With no restarts that is {Of([.. schedule.WithoutRestarts()])}.";
    }

    private VerdictText NoGainSoFar(AnalyzedRuns subject)
    {
        RunDistribution[] instances = subject.SolvedInstances;
        double ifHung = instances.Average(runs => runs.ExpectedCost(subject.SafeCutoff, subject.Advice.Overhead));
        return new(
            Verdict.NoGain,
            $"No cutoff up to {Words.Cost(subject.Limit, subject.Unit)} helps, but the longest runs were never seen to "
                + "end.",
            $"{Figures.Percent(instances.Average(runs => runs.Unseen))} of runs were cut off. They may have been about "
                + "to end, or they may have hung, and then a call with no cutoff would wait for ever. This policy is "
                + $"safe either way. An answer costs {Words.Cost(subject.Advice.UncutCost!.Value, subject.Unit)} on "
                + $"average if they were about to end, and about {Words.Cost(ifHung, subject.Unit)} if they hung."
                + LeftOut(subject),
            commands.Using(subject, subject.Policy!),
            "To find out which it is, measure with a higher cutoff.");
    }

    private VerdictText NoGain(AnalyzedRuns subject)
    {
        RunDistribution runs = subject.Runs;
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
            "No cutoff saves a tenth or more beyond what chance explains. "
                + $"With none, an answer costs {Uncut(subject)} on average.{retries}{racing}{doubt}{LeftOut(subject)}",
            commands.Using(subject, subject.Policy!));
    }

    private VerdictText TooFew(AnalyzedRuns subject)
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
        string? command = commands.Sampling(subject, Math.Max(wanted, subject.IsFamily ? 30 : 100), cutoff);
        return new(Verdict.TooFewRuns, headline, reason, command, subject.Policy is { } policy
            ? $"Until then, --policy {policy} is safe whether those runs were about to end or had hung."
            : null);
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
