using System.Globalization;
using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>A dynamic policy as people read it, the same in the terminal and on the page.</summary>
internal sealed class RulesInWords
{
    private const string Bars = "·▁▂▃▄▅▆▇█";
    private const int CurveWidth = 12;

    private readonly TrainedRules _trained;
    private readonly RuleTree _tree;
    private readonly RunPartition _partition;

    // For each node of the tree: its longest cutoff for any kind of instance, and the share of runs that reach it.
    private readonly double[] _cutoffs, _shares;
    private readonly (double Least, double Most) _axis;

    public RulesInWords(TrainedRules trained)
    {
        (_trained, _tree) = (trained, trained.RuleSet.Tree);
        _partition = new RunPartition(trained.Runs, _tree, [.. Enumerable.Range(0, trained.Runs.Count)]);
        _cutoffs = [.. Enumerable.Range(0, _tree.Count).Select(node => Plans.Max(plan => plan[node]))];
        _shares = _partition.Flow(_cutoffs).Arrives;
        double[] costs =
            [.. Leaves.SelectMany(leaf => _partition.SegmentsAt(leaf).Costs.ToArray()).Where(cost => cost > 0)];
        _axis = costs.Length == 0 ? (1, 1) : (costs.Min(), costs.Max());
    }

    public IEnumerable<int> Leaves => _tree.Leaves;

    public VerdictText VerdictText => new(
        _tree.IsBlind ? Verdict.NoGain : Verdict.Restart, Headline, $"{Basis} {Assumed}", Command: null, Remark: null);

    public TextTable Tree => new(
        "The rules",
        ["", "leaf", "runs", "solved", "still going"],
        [.. Lines(0, "", "")],
        "Solved is the share of a leaf's runs that end in time. Its curve falls from all runs to none, from "
        + $"{Cost(_axis.Least)} to {Cost(_axis.Most)} after arriving, on a log scale.");

    public IEnumerable<TextTable> Tables => _trained.Horizons.Count > 1 ? [Costs, Horizons] : [Costs];

    private double[][] Plans => _trained.RuleSet.Plans;

    private string Unwatched => _trained.Unwatched.Plans is [var plan]
        ? $"the fixed cutoff of {Cost(plan[0])}"
        : "a cutoff for each kind of instance";

    private string Headline => _trained.Ratio is not var (ratio, low, high)
        ? $"There are too few {(_trained.WatchedHeldOut is null ? "" : "solved ")}runs to tell whether watching helps."
            + (_tree.IsBlind ? $" The policy falls back to {Unwatched}." : "")
        : _tree.IsBlind ? $"Watching does not clearly help, so the policy falls back to {Unwatched}."
        : $"Watching costs {Times(ratio)} times as much as {Unwatched} (95% interval {Times(low)} to {Times(high)}).";

    private string Basis => $"Learned from {Words.Count(_trained.Runs.Count, "run")} on "
        + $"{Words.Count(_trained.Runs.Instances.Count(runs => runs.Length > 0), "instance")}"
        + (_trained.RuleSet.Overhead > 0 ? $", with {Cost(_trained.RuleSet.Overhead)} to start each run." : ".");

    private string Assumed => _trained.Options.Assumption == Assumption.Independent
        ? _trained.Runs.Instances.Length > 1
            ? "Each run is taken to draw a new instance."
            : "The figures are for that instance."
        : Plans.Length > 1
            ? $"A call is taken to stay with one instance. It has a cutoff for each of {Plans.Length} kinds, from easy "
                + "to hard, and its unsolved runs tell which kind it has met."
            : "A call is taken to stay with one instance, and all are about equally hard.";

    private TextTable Costs => new(
        "Mean cost of an answer",
        ["", "training", "held out"],
        [
            ["watching", _tree.IsBlind ? "" : Cost(_trained.Training), HeldOut(_trained.WatchedHeldOut?.Cost)],
            ["not watching", Cost(_trained.UnwatchedTraining), HeldOut(_trained.UnwatchedHeldOut?.Cost)],
        ]);

    private TextTable Horizons => new(
        "Judging each run once",
        ["after reports", "accuracy", "by guessing", "held out"],
        [.. _trained.Horizons.Select(score => (string[])[
            Words.Number(score.Horizon), Percent(score.Accuracy.Value), Percent(score.Accuracy.ByGuessing),
            HeldOut(score.Cost)])],
        "Accuracy is the share of held-out runs rightly called short or long.");

    /// <summary>The leaf's cutoff, counted from the start of a run that reaches it at the mean cost.</summary>
    public double WholeCutoffOf(int leaf) => _cutoffs[leaf]
        + _partition.ArrivalsAt(leaf).Select(run => _trained.Runs.CostsAt(_tree[leaf].Arrival)[run]).DefaultIfEmpty()
            .Average();

    public Chart? ChartOf(int leaf) => Chart.Survival(
        $"Leaf {NumberOf(leaf)}: {Action(leaf)}",
        _tree.IsBlind ? "run length" : "cost after arriving",
        _partition.SegmentsAt(leaf),
        _trained.RuleSet.Unit,
        _cutoffs[leaf] > 0 && _cutoffs[leaf] <= _partition.SegmentsAt(leaf).Longest ? _cutoffs[leaf] : null);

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

    /// <summary>A node and all below it. The condition is the test that leads to it.</summary>
    private IEnumerable<string[]> Lines(int node, string indent, string condition)
    {
        Rule rule = _tree[node];
        string lead = indent + (node == 0 ? "" : rule.Holds ? $"{condition}: " : $"{condition}:");
        if (rule.IsLeaf)
        {
            RunDistribution stays = _partition.SegmentsAt(node);
            string solved = Percent(_cutoffs[node] > 0 ? stays.SolvedBy(_cutoffs[node]) : 0);
            return [[lead + Action(node), $"{NumberOf(node)}", Percent(_shares[node]), solved, Curve(stays)]];
        }

        string asked = Describe(rule.Summary, rule.Checkpoint), inner = indent + "  ";
        string threshold = rule.Threshold.ToString(CultureInfo.InvariantCulture);
        string wait = rule.Holds ? $"wait for report {rule.Checkpoint}, at most {Cutoffs(node)}" : "";
        return
        [
            [lead + wait, "", "", "", ""],
            .. Lines(node + 1, inner, $"if {asked} ≤ {threshold}"),
            .. Lines(rule.High, inner, $"if {asked} > {threshold}"),
        ];
    }

    private string Action(int leaf) => _tree.IsBlind ? $"cut at {Cutoffs(leaf)}"
        : _cutoffs[leaf] == 0 ? "cut now"
        : $"go on for {Cutoffs(leaf)}";

    private string Cutoffs(int node) => _trained.RuleSet.Unit.IsTime
        ? string.Join(" / ", Plans.Select(plan => plan[node] == 0 ? "0" : Cost(plan[node])))
        : string.Concat(Plans[..^1].Select(plan => $"{Words.Number(plan[node])} / ")) + Cost(Plans[^1][node]);

    private string Curve(RunDistribution stays) => string.Concat(Enumerable.Range(0, CurveWidth).Select(step =>
    {
        double cost = _axis.Least * Math.Pow(_axis.Most / _axis.Least, step / (CurveWidth - 1.0));
        return Bars[(int)Math.Round(stays.RunningAfter(cost * (1 + 1e-9)) * (Bars.Length - 1))];
    }));

    private string HeldOut(double? cost) => cost is < double.PositiveInfinity and var known
        ? Cost(known)
        : "too few runs";

    private string Cost(double cost) => Words.Cost(cost, _trained.RuleSet.Unit);
}
