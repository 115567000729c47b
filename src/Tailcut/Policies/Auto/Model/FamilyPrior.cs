namespace Tailcut.Adaptive;

/// <summary>
/// Learns from a family's earlier calls what to believe of its next instance. Several <see cref="FamilyModel"/>s of the
/// family compete, each weighted by how well it predicted every call from the ones before.
/// </summary>
internal sealed class FamilyPrior
{
    private readonly int _first;
    private readonly float[] _likelihood;
    private readonly MixtureModel _mixture;
    private readonly FamilyModel[] _models;

    private FamilyPrior(float[] prior, int firstRow, int endRow)
    {
        _first = firstRow * Shapes.Count;
        float[] start = prior[_first..(endRow * Shapes.Count)];
        _likelihood = new float[start.Length];
        Weights.Scale(start, 1 / Weights.Sum(start));
        _models =
        [
            new CommonScaleModel(start, share: 0.53f, moveChance: 0.01f, move: 5),
            new CommonScaleModel(start, share: 0.12f, moveChance: 1, move: 1.5f),
            new CommonShapeModel(start, share: 0.175f),
            _mixture = new MixtureModel(start, share: 0.175f),
        ];
    }

    /// <summary>Turns the prior of a first call into that of the call after these.</summary>
    public static void Learn(float[] prior, IReadOnlyList<PastCall> calls, uint instance)
    {
        if (calls.Count == 0)
        {
            return;
        }

        (int firstRow, int endRow) = ScalesInPlay(calls);
        var family = new FamilyPrior(prior, firstRow, endRow);
        for (int seen = 0; seen < calls.Count; seen++)
        {
            family.Update(calls[seen].Runs, seen);
        }

        float[] next = family.Predict();
        bool isKnown = family.FavourSameInstance(next, calls, instance);

        // Whatever the past, the next instance may be like none before it.
        float novelty = (isKnown ? 0.01f : 0.05f) / (calls.Count + 1);
        Weights.Scale(prior, novelty);
        Weights.Blend(prior.AsSpan(family._first, next.Length), 1, next, 1 - novelty);
    }

    /// <summary>The scales near those at which calls ended. Leaving out the rest saves most of the work.</summary>
    private static (int First, int End) ScalesInPlay(IReadOnlyList<PastCall> calls)
    {
        int low = CostGrid.Bins, high = 0;
        foreach (PastCall call in calls)
        {
            foreach (BinnedRuns.Entry entry in call.Runs.Entries)
            {
                low = entry.Outcome == Outcome.Solved ? Math.Min(low, entry.Bin) : low;
            }

            (low, high) = (Math.Min(low, call.Runs.LongestBin), Math.Max(high, call.Runs.LongestBin));
        }

        return (Math.Max(0, low - 12), Math.Min(CostGrid.Bins, high + 16));
    }

    private void Weigh(BinnedRuns runs)
    {
        Array.Clear(_likelihood);
        runs.AddEvidence(_likelihood, _first);
        Weights.Exponentiate(_likelihood);
    }

    private void Update(BinnedRuns runs, int seen)
    {
        Weigh(runs);
        float asOutlier = _mixture.LikelihoodOf(_likelihood), total = 0;
        foreach (FamilyModel model in _models)
        {
            total += model.Observe(_likelihood, asOutlier, seen);
        }

        foreach (FamilyModel model in _models)
        {
            model.Advance(total);
        }
    }

    private float[] Predict()
    {
        float[] next = new float[_likelihood.Length];
        Array.ForEach(_models, model => model.AddPrediction(next));
        return next;
    }

    /// <summary>
    /// Earlier calls on this very instance say more than the family does, unless it has changed since.
    /// </summary>
    private bool FavourSameInstance(float[] next, IReadOnlyList<PastCall> calls, uint instance)
    {
        const float Changed = 0.03f;
        float[]? own = null;
        foreach (PastCall call in calls)
        {
            if (call.Instance == instance)
            {
                own ??= [.. next];
                Weigh(call.Runs);
                Weights.Blend(own, (1 - Changed) / Weights.Multiply(own, _likelihood), next, Changed);
            }
        }

        own?.CopyTo(next, 0);
        return own is not null;
    }
}
