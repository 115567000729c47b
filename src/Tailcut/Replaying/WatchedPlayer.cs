using Tailcut.Watching;

namespace Tailcut;

/// <summary>
/// Plays one instance's recorded runs to the watcher of a dynamic policy. The seed picks a run. If it was cut off in
/// the recording, it goes on as one of those that outlasted it at the same node in the tree.
/// </summary>
internal sealed class WatchedPlayer(WatchedRuns all, int[] runs) : IAnswers
{
    private readonly SeededRandom _random = new(0);
    private RunPartition? _census;
    private RuleTree _tree = RuleTree.Blind;
    private int _run;

    /// <summary>
    /// A run that is still going where the record ends is cut off at the trial's cutoff, even if infinite.
    /// </summary>
    /// <exception cref="InputException">The rules ask what was not recorded.</exception>
    public (Ending<bool> Ending, bool IsBeyondRecord) Play(in Trial trial)
    {
        var watcher = (trial.Watcher is RunObserver observer ? observer.Inner : trial.Watcher) as RuleWatcher;
        Use(watcher?.Tree);
        _random.Reseed(trial.Seed);
        _run = runs[_random.Next(runs.Length)];
        for (double arrival = 0; ;)
        {
            int node = watcher?.Node ?? 0;
            RunSegments segments = all.SegmentsAt(watcher is null ? new Rule(0) : _tree[node]);
            double cutoff = trial.PresentCutoff;
            bool isKnown = TryOutlast(segments, node, cutoff - arrival);
            double end = arrival + segments.Cost(_run);

            // A run that is at its cutoff may still give its answer, but makes no further report.
            if (!isKnown || cutoff <= arrival || end > cutoff || (end == cutoff && segments.MovesOn(_run)))
            {
                return (End(Outcome.CutOff, cutoff), !isKnown);
            }

            if (!segments.MovesOn(_run))
            {
                return (End(segments.Outcome(_run), end), false);
            }

            watcher!.Pass(arrival = end, this);
        }
    }

    public float To(int node) => all.ValuesOf(_tree[node].Summary)[_run];

    private Ending<bool> End(Outcome outcome, double cost) =>
        new(outcome, cost, outcome == Outcome.Solved) { Features = all[_run].Features };

    private void Use(RuleTree? tree)
    {
        if (tree is null || tree == _tree)
        {
            return;
        }

        foreach (Rule rule in tree.Questions.Select(node => tree[node]))
        {
            if (!all.Has(rule.Summary) || !all.Checkpoints.Contains(rule.Checkpoint))
            {
                throw new InputException($"The policy asks about {rule.Summary} after {rule.Checkpoint} reports, which "
                    + "these runs do not have. Sample them with the same --watch and --horizon.");
            }
        }

        (_tree, _census) = (tree, null);
    }

    /// <summary>Switches to runs that outlasted this one, until the segment is known up to a cost.</summary>
    private bool TryOutlast(RunSegments segments, int node, double cost)
    {
        while (segments.Outcome(_run) == Outcome.CutOff && segments.Cost(_run) is var known && known < cost)
        {
            int longer = 0;
            foreach (int other in node == 0 ? runs : (_census ??= new RunPartition(all, _tree, runs)).ArrivalsAt(node))
            {
                _run = segments.Cost(other) > known && _random.Next(++longer) == 0 ? other : _run;
            }

            if (longer == 0)
            {
                return false;
            }
        }

        return true;
    }
}
