using System.Globalization;
using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>A dynamic policy as people read it, the same in the terminal and on the page.</summary>
internal sealed class RulesInWords
{
    private const string Bars = "·▁▂▃▄▅▆▇█";
    private const int CurveWidth = 12;

    private readonly DynamicLesson _lesson;
    private readonly RuleTree _tree;
    private readonly Census _census;

    // By place: the longest cutoff that any kind has there, and the share of runs that come there under those.
    private readonly double[] _cutoffs, _shares;
    private readonly (double Least, double Most) _axis;

    public RulesInWords(DynamicLesson lesson)
    {
        (_lesson, _tree) = (lesson, lesson.Book.Tree);
        _census = new Census(lesson.Runs, _tree, [.. Enumerable.Range(0, lesson.Runs.Count)]);
        _cutoffs = [.. Enumerable.Range(0, _tree.Count).Select(place => Plans.Max(plan => plan[place]))];
        _shares = _census.Flow(_cutoffs).Arrives;
        double[] costs = [.. Leaves.SelectMany(leaf => _census.StaysAt(leaf).Costs.ToArray()).Where(cost => cost > 0)];
        _axis = costs.Length == 0 ? (1, 1) : (costs.Min(), costs.Max());
    }

    public IEnumerable<int> Leaves => _tree.Leaves;

    public Finding Finding => new(
        _tree.IsBlind ? Verdict.NoGain : Verdict.Restart, Headline, $"{Basis} {Assumed}", Command: null, Remark: null);

    public Sheet Tree => new(
        "The rules",
        ["", "leaf", "runs", "solved", "still going"],
        [.. Lines(0, "", "")],
        "Solved is the share of a leaf's runs that end in time. Its curve falls from all runs to none, from "
        + $"{Cost(_axis.Least)} to {Cost(_axis.Most)} after arriving, on a log scale.");

    public IEnumerable<Sheet> Sheets => _lesson.Horizons.Count > 1 ? [Costs, Horizons] : [Costs];

    private double[][] Plans => _lesson.Book.Plans;

    private string Unwatched => _lesson.Unwatched.Plans is [var plan]
        ? $"the fixed cutoff of {Cost(plan[0])}"
        : "a cutoff for each kind of instance";

    private string Headline => _lesson.Ratio is not var (ratio, low, high)
        ? $"There are too few {(_lesson.WatchedHeldOut is null ? "" : "solved ")}runs to tell whether watching helps."
            + (_tree.IsBlind ? $" The policy falls back to {Unwatched}." : "")
        : _tree.IsBlind ? $"Watching does not clearly help, so the policy falls back to {Unwatched}."
        : $"Watching costs {Times(ratio)} times as much as {Unwatched} (95% interval {Times(low)} to {Times(high)}).";

    private string Basis => $"Learned from {Words.Count(_lesson.Runs.Count, "run")} on "
        + $"{Words.Count(_lesson.Runs.Instances.Count(runs => runs.Length > 0), "instance")}"
        + (_lesson.Book.Overhead > 0 ? $", with {Cost(_lesson.Book.Overhead)} to start each run." : ".");

    private string Assumed => _lesson.Options.Assumption == Assumption.Independent
        ? _lesson.Runs.Instances.Length > 1
            ? "Each run is taken to draw a new instance."
            : "The figures are for that instance."
        : Plans.Length > 1
            ? $"A call is taken to stay with one instance. It has a cutoff for each of {Plans.Length} kinds, from easy "
                + "to hard, and its unsolved runs tell which kind it has met."
            : "A call is taken to stay with one instance, and all are about equally hard.";

    private Sheet Costs => new(
        "Mean cost of an answer",
        ["", "training", "held out"],
        [
            ["watching", _tree.IsBlind ? "" : Cost(_lesson.Training), HeldOut(_lesson.WatchedHeldOut?.Cost)],
            ["not watching", Cost(_lesson.UnwatchedTraining), HeldOut(_lesson.UnwatchedHeldOut?.Cost)],
        ]);

    private Sheet Horizons => new(
        "Judging each run once",
        ["after reports", "accuracy", "by guessing", "held out"],
        [.. _lesson.Horizons.Select(score => (string[])[
            Words.Number(score.Horizon), Percent(score.Accuracy.Value), Percent(score.Accuracy.ByGuessing),
            HeldOut(score.Cost)])],
        "Accuracy is the share of held-out runs rightly called short or long.");

    /// <summary>From a run's start, for one that arrives at the leaf at the mean cost.</summary>
    public double WholeCutoffOf(int leaf) => _cutoffs[leaf]
        + _census.ArrivalsAt(leaf).Select(run => _lesson.Runs.CostsAt(_tree[leaf].Arrival)[run]).DefaultIfEmpty()
            .Average();

    public Chart? ChartOf(int leaf) => Chart.Survival(
        $"Leaf {NumberOf(leaf)}: {Action(leaf)}",
        _tree.IsBlind ? "run length" : "cost after arriving",
        _census.StaysAt(leaf),
        _lesson.Book.Unit,
        _cutoffs[leaf] > 0 && _cutoffs[leaf] <= _census.StaysAt(leaf).Longest ? _cutoffs[leaf] : null);

    private static string Times(double ratio) =>
        ratio.ToString(ratio < 0.1 ? "G2" : "0.00", CultureInfo.InvariantCulture);

    private static string Percent(double share) => double.IsNaN(share) ? "-"
        : share is > 0 and < 0.005 ? "<1%"
        : FormattableString.Invariant($"{100 * share:0}%");

    private static string Describe(Summary summary, int askedAt)
    {
        string feature = summary.Feature;
        string then = summary.Checkpoint == askedAt ? "" : $" at report {summary.Checkpoint}";
        return summary.Statistic switch
        {
            Statistic.Last => feature,
            Statistic.Mean => $"mean {feature}",
            Statistic.Min => $"least {feature}",
            Statistic.Max => $"greatest {feature}",
            Statistic.Trend => $"mean change in {feature}",
            Statistic.Change => $"last change in {feature}",
            _ => "cost so far",
        } + then;
    }

    private int NumberOf(int leaf) => Leaves.Count(other => other <= leaf);

    /// <summary>A place and all below it. The condition is what led there.</summary>
    private IEnumerable<string[]> Lines(int place, string indent, string condition)
    {
        Rule rule = _tree[place];
        string lead = indent + (place == 0 ? "" : rule.Holds ? $"{condition}: " : $"{condition}:");
        if (rule.IsLeaf)
        {
            RunDistribution stays = _census.StaysAt(place);
            string solved = Percent(_cutoffs[place] > 0 ? stays.SolvedBy(_cutoffs[place]) : 0);
            return [[lead + Action(place), $"{NumberOf(place)}", Percent(_shares[place]), solved, Curve(stays)]];
        }

        string asked = Describe(rule.Summary, rule.Checkpoint), inner = indent + "  ";
        string threshold = rule.Threshold.ToString(CultureInfo.InvariantCulture);
        string wait = rule.Holds ? $"wait for report {rule.Checkpoint}, at most {Cutoffs(place)}" : "";
        return
        [
            [lead + wait, "", "", "", ""],
            .. Lines(place + 1, inner, $"if {asked} ≤ {threshold}"),
            .. Lines(rule.High, inner, $"if {asked} > {threshold}"),
        ];
    }

    private string Action(int leaf) => _tree.IsBlind ? $"cut at {Cutoffs(leaf)}"
        : _cutoffs[leaf] == 0 ? "cut now"
        : $"go on for {Cutoffs(leaf)}";

    private string Cutoffs(int place) => _lesson.Book.Unit.IsTime
        ? string.Join(" / ", Plans.Select(plan => plan[place] == 0 ? "0" : Cost(plan[place])))
        : string.Concat(Plans[..^1].Select(plan => $"{Words.Number(plan[place])} / ")) + Cost(Plans[^1][place]);

    private string Curve(RunDistribution stays) => string.Concat(Enumerable.Range(0, CurveWidth).Select(step =>
    {
        double cost = _axis.Least * Math.Pow(_axis.Most / _axis.Least, step / (CurveWidth - 1.0));
        return Bars[(int)Math.Round(stays.RunningAfter(cost * (1 + 1e-9)) * (Bars.Length - 1))];
    }));

    private string HeldOut(double? cost) => cost is < double.PositiveInfinity and var known
        ? Cost(known)
        : "too few runs";

    private string Cost(double cost) => Words.Cost(cost, _lesson.Book.Unit);
}
