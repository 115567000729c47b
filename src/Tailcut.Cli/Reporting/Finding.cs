using System.Globalization;
using Tailcut.Cli.Analyzing;
using Tailcut.Cli.Terminal;

namespace Tailcut.Cli.Reporting;

/// <summary>A verdict in plain words.</summary>
/// <param name="Verdict">Its kind.</param>
/// <param name="Headline">What to do, in one sentence.</param>
/// <param name="Reason">Why, with the figures.</param>
/// <param name="Command">What to paste next, if anything.</param>
/// <param name="Remark">What to know about that command.</param>
internal sealed record Finding(Verdict Verdict, string Headline, string Reason, string? Command = null, string? Remark = null)
{
    public static Finding Of(Analysis analysis)
    {
        Subject[] solvers = analysis.Wholes;
        Subject[] helped = [.. solvers.Where(solver => solver.Advice.Verdict == Verdict.Restart)];
        if (solvers.Length == 1 || solvers.All(solver => solver.Advice.Shortfall is not Shortfall.None && solver.Advice.Shortfall == solvers[0].Advice.Shortfall))
        {
            return Of(solvers[0]);
        }

        Subject? cheapest = helped.MinBy(solver => solver.Advice.Recommended!.Value.ExpectedCost);
        int open = solvers.Count(solver => solver.Advice.Verdict == Verdict.TooFewRuns);
        string rest = open == 0 ? "" : $"For {Words.Count(open, "solver")} the runs do not tell. ";
        return cheapest is null
            ? new(open == solvers.Length ? Verdict.TooFewRuns : Verdict.NoGain, $"Restarts are shown to help none of the {solvers.Length} solvers.", rest + "Add --solver NAME for one solver's advice.")
            : Of(cheapest) with
            {
                Headline = $"Restarts help {helped.Length} of {solvers.Length} solvers.",
                Reason = $"{rest}Of those helped, {cheapest.Solver} costs least. {Of(cheapest).Headline}",
            };
    }

    public static Finding Of(Subject subject) => subject.Unit == CostUnit.Conflicts && subject.Advice.Verdict != Verdict.TooFewRuns
        ? Judge(subject) with
        {
            Command = subject.Advice.Verdict == Verdict.Restart ? Judge(subject).Command : Use(subject, "auto"),
            Remark = "This holds for runs that start afresh, as those of 'sample' do. In 'solve', cdcl keeps what it learned when it restarts, "
                + "and its own policy, auto, is made for that.",
        }
        : Judge(subject);

    private static Finding Judge(Subject subject) => subject.Advice.Verdict switch
    {
        Verdict.Restart => ToRestart(subject, subject.Advice.Recommended!.Value, subject.Advice.Gain!.Value),
        _ when subject.Members.Count(member => member.Advice.Verdict == Verdict.Restart) is var helped
            && helped > 0 && helped >= 0.1 * subject.Members.Length => NoSharedCutoff(subject, helped),
        Verdict.NoGain => NoGain(subject),
        _ => TooFew(subject),
    };

    private static Finding ToRestart(Subject subject, CutoffCost plan, Interval gain)
    {
        Advice advice = subject.Advice;
        string atLeast = advice.IsBound ? "at least " : "";
        string reason = $"An answer then costs {Words.Cost(plan.ExpectedCost, subject.Unit)} on average{(subject.IsFamily ? " over the instances" : "")}, "
            + $"against {atLeast}{Words.Cost(advice.UncutCost!.Value, subject.Unit)} with no restarts. "
            + (double.IsFinite(gain.High)
                ? $"The gain's 90% interval is {Figures.Round(gain.Low)} to {Figures.Round(gain.High)} times."
                : $"The gain's 90% interval starts at {Figures.Round(gain.Low)} times and has no upper end, since "
                    + (advice.IsBound ? "the longest runs were cut off." : "the tail may be too heavy to have a mean."));
        return new(
            Verdict.Restart,
            $"Restart after {Words.Cost(plan.Cutoff, subject.Unit)}: answers come {(advice.IsBound ? "at least" : "about")} {Figures.Round(gain.Value)} times sooner.",
            reason + OwnCutoffs(subject, plan) + LeftOut(subject),
            Use(subject, $"mostly:{Argument(plan.Cutoff, subject.Unit)}"),
            "'mostly' spends about a twentieth of the effort on ever longer runs, so a harder instance is still solved in the end.");
    }

    private static Finding NoSharedCutoff(Subject family, int helped) => new(
        family.Advice.Verdict,
        $"Restarts help {Words.Number(helped)} of {Words.Count(family.Members.Length, "instance")}, but no one cutoff is shown to suit them all.",
        "A cutoff that serves the easy instances may never solve the hard ones. Let a growing schedule find each instance's scale, "
            + "or fit one to these runs with 'tailcut learn --method greedy'." + LeftOut(family),
        Use(family, "auto"));

    private static Finding NoGain(Subject subject)
    {
        Advice advice = subject.Advice;
        string reason = $"No cutoff{(advice.IsBound ? $" up to {Words.Cost(subject.Runs.Longest, subject.Unit)}" : "")} saves a tenth or more beyond what chance explains. "
            + $"With none, an answer costs {(advice.IsBound ? "at least " : "")}{Words.Cost(advice.UncutCost!.Value, subject.Unit)} on average."
            + (subject.Runs.FailedCount > 0 ? " That includes trying another seed after a failure." : "")
            + (subject.Details.Speedup(2) is >= 1.5 and var gain ? $" Racing does help: with --jobs 4, answers come about {Figures.Round(gain)} times sooner." : "")
            + (subject.Runs.Count < 100 ? $" {Words.Count(subject.Runs.Count, "run")} can miss a long run that is rarer than one in {Math.Max(2, subject.Runs.Count / 3)}." : "");
        return new(Verdict.NoGain, "Restarts do not help: let each run finish.", reason + LeftOut(subject), Use(subject, "none"));
    }

    private static Finding TooFew(Subject subject)
    {
        RunDistribution runs = subject.Runs;
        string longest = Words.Cost(runs.Longest, subject.Unit);
        int each = runs.Count / Math.Max(1, subject.Members.Length);
        int usual = subject.IsFamily ? 30 : 100, more = Math.Max(usual, 4 * each);
        (string headline, string reason, int count) = subject.Advice.Shortfall switch
        {
            Shortfall.NoneSolved when runs.CutOffCount == 0 => ("No run gave an answer, so there is nothing to tune yet.",
                "Every run failed. Check that the command can succeed and that its statuses were read as you meant (--solved-status), then try more seeds.", more),
            Shortfall.NoneSolved => ("No run was solved, so the runs do not tell whether restarts help.",
                $"All that is known is that an answer takes more than {longest} on most seeds. Measure with a higher cutoff.", usual),
            Shortfall.OneRunEach => ("One run per instance is too few to tell whether restarts help.",
                "A slow run may be a hard instance or an unlucky seed, and restarts cure only the second. Run a few typical instances with many seeds each.", usual),
            Shortfall.LowLimit => ("Too many runs were cut off to tell whether restarts help.",
                $"Up to {longest} no cutoff is shown to beat waiting, and what the unfinished runs do next decides. Measure with a higher cutoff.", Math.Max(usual, each)),
            Shortfall.FewAnswers => ("Too few runs were solved to tell whether restarts help.",
                $"Only {Words.Number(runs.SolvedCount)} of {Words.Count(runs.Count, "run")} gave an answer. Measure more runs, with a higher cutoff.", more),
            Shortfall.Unproven => ("Restarts may help, but these runs are too few to be sure.",
                $"A cutoff of {Words.Cost(subject.Advice.Candidate!.Value.Cutoff, subject.Unit)} looks {Figures.Round(subject.Advice.Gain!.Value.Value)} times better than none, "
                + "but luck could explain that. Measure more runs.", more),
            _ => ($"{Words.Count(runs.Count, "run")} {(runs.Count == 1 ? "is" : "are")} too few to tell whether restarts help.",
                "It takes at least 10 seeds on an instance, and about 100 for a good cutoff.", usual),
        };
        double room = Math.Clamp(runs.Longest * (subject.Advice.Shortfall is Shortfall.Unproven or Shortfall.OneRunEach ? 1 : 10), subject.Unit.DefaultCutoff, 1e15);
        string limit = Argument(CutoffGrid.Spanning(room, room, wholeNumbers: !subject.Unit.IsTime)[0], subject.Unit);
        return new(Verdict.TooFewRuns, headline, reason, Line(subject, "sample", $"--runs {count} --cutoff {limit} --log more-runs.csv"));
    }

    private static string OwnCutoffs(Subject family, CutoffCost shared) =>
        family.Members.Average(member => member.Advice.Recommended?.ExpectedCost ?? member.Advice.UncutCost) is { } own && 1.5 * own < shared.ExpectedCost
            ? $" With its own cutoff for each instance, it would cost {Words.Cost(own, family.Unit)}."
            : "";

    private static string LeftOut(Subject family) => family.Members.Count(member => member.Runs.SolvedCount == 0) is > 0 and var unsolved
        ? $" These figures leave out {Words.Count(unsolved, "instance")} that no run solved."
        : "";

    private static string Argument(double cutoff, CostUnit unit)
    {
        string Plain(double number) => number.ToString(number is < 1e-9 or > 1e15 ? "G3" : "0.############", CultureInfo.InvariantCulture);
        return !unit.IsTime ? Plain(cutoff) : cutoff < 1 ? $"{Plain(cutoff * 1000)}ms" : $"{Plain(cutoff)}s";
    }

    private static string Use(Subject subject, string policy) => Line(subject, subject.Unit.IsTime ? "run" : "solve", $"--policy {policy}")
        ?? $"new RestartOptions {{ CountSteps = true, Policy = Policy.Parse(\"{policy}\") }}";

    /// <summary>Null for a unit that only a program of the user's own can count.</summary>
    private static string? Line(Subject subject, string verb, string options)
    {
        string file = subject.Instance is [not '-', ..] instance && File.Exists(instance) ? Shell.Quote(instance) : "FILE";
        string engine = subject.Unit == CostUnit.Backtracks ? "lookahead" : "cdcl";
        return subject.Unit.IsTime ? $"tailcut {verb} {options} -- COMMAND {{seed}}"
            : subject.Unit == CostUnit.Backtracks || subject.Unit == CostUnit.Conflicts ? $"tailcut {verb} {file} --engine {engine} {options}"
            : null;
    }
}
