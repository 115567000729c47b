namespace Tailcut.Adaptive;

/// <summary>
/// Learns from a family's earlier calls what to believe of its next instance. Several accounts of the family compete,
/// each weighted by how well it predicted every call from the ones before. In most, all instances share a shape and
/// their scales scatter around a centre that may move (a hidden Markov model, filtered forwards). In the last, they
/// are any mixture of hypotheses (Newton's predictive recursion).
/// </summary>
internal sealed class FamilyPrior
{
    /// <summary>The chance that an instance is unlike the rest of a family of one shape.</summary>
    private const float Stray = 0.01f;

    /// <summary>The chance, at each call, that the family has become a different one.</summary>
    private const float Renewal = 0.002f;

    private const float MixtureShare = 0.1f;

    // Distances are in bins.
    private static readonly Account[] Accounts =
    [
        new(Share: 0.5f, Scatter: 0, MoveChance: 0.01f, Move: 5),
        new(Share: 0.15f, Scatter: 2, MoveChance: 0.01f, Move: 5),
        new(Share: 0.15f, Scatter: 7, MoveChance: 0, Move: 0),
        new(Share: 0.1f, Scatter: 0, MoveChance: 1, Move: 1.5f),
    ];

    private readonly int _first;
    private readonly float[] _start;
    private readonly float[][] _centres;
    private readonly float[] _mixture;
    private readonly float[] _likelihood;
    private readonly float[] _scratch;
    private float _mixtureWeight = MixtureShare;

    private FamilyPrior(float[] prior, int firstRow, int endRow)
    {
        _first = firstRow * Shapes.Count;
        _start = prior[_first..(endRow * Shapes.Count)];
        _likelihood = new float[_start.Length];
        _scratch = new float[_start.Length];
        Weights.Scale(_start, 1 / Weights.Multiply(_start, _scratch, 0, 1));
        _mixture = [.. _start];
        _centres = new float[Accounts.Length][];
        for (int i = 0; i < Accounts.Length; i++)
        {
            _centres[i] = [.. _start];
            Weights.Scale(_centres[i], Accounts[i].Share);
        }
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
        family.Recognise(next, calls, instance);

        // Whatever the past, the next instance may be like none before it.
        float novelty = 0.05f / (calls.Count + 1);
        Weights.Scale(prior, novelty);
        Weights.Blend(prior.AsSpan(family._first, next.Length), 1, next, 1 - novelty);
    }

    /// <summary>The scales near those at which calls ended. Leaving out the rest saves most of the work.</summary>
    private static (int First, int End) ScalesInPlay(IReadOnlyList<PastCall> calls)
    {
        int low = CostGrid.Bins, high = 0;
        foreach (PastCall call in calls)
        {
            int longest = 0;
            foreach (BinnedRuns.Entry entry in call.Runs.Entries)
            {
                longest = Math.Max(longest, entry.Bin);
                low = entry.Outcome == Outcome.Solved ? Math.Min(low, entry.Bin) : low;
            }

            (low, high) = (Math.Min(low, longest), Math.Max(high, longest));
        }

        return (Math.Max(0, low - 12), Math.Min(CostGrid.Bins, high + 20));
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
        float asMixture = UpdateMixture(seen);
        float total = _mixtureWeight *= asMixture;
        for (int i = 0; i < Accounts.Length; i++)
        {
            total += Weights.Multiply(_centres[i], Scattered(_likelihood, Accounts[i].Scatter), 1 - Stray, Stray * asMixture);
        }

        float keep = (1 - Renewal) / total;
        _mixtureWeight = _mixtureWeight * keep + Renewal * MixtureShare;
        for (int i = 0; i < Accounts.Length; i++)
        {
            Account account = Accounts[i];
            Weights.Blend(_centres[i], keep, _start, Renewal * account.Share);
            if (account.MoveChance > 0)
            {
                Weights.Blend(_centres[i], 1 - account.MoveChance, Scattered(_centres[i], account.Move), account.MoveChance);
            }
        }
    }

    /// <summary>Moves the mixture a step towards this call's posterior. Returns how likely it found the call.</summary>
    private float UpdateMixture(int seen)
    {
        // Some instances are of a known kind at another scale, and a few of a kind not seen yet.
        const float Rescaled = 0.01f, Unseen = 0.001f;
        float step = Math.Max(3 / (seen + 4.5f), 0.05f);
        Weights.Blend(_mixture, 1 - Rescaled, Scattered(_mixture, 8), Rescaled);
        Weights.Blend(_mixture, 1 - Unseen, _start, Unseen);
        float likelihood = Weights.Dot(_mixture, _likelihood);
        Weights.Multiply(_mixture, _likelihood, step / likelihood, 1 - step);
        return likelihood;
    }

    private float[] Predict()
    {
        float[] next = [.. _mixture];
        Weights.Scale(next, _mixtureWeight + Stray * (1 - _mixtureWeight));
        for (int i = 0; i < Accounts.Length; i++)
        {
            Weights.Blend(next, 1, Scattered(_centres[i], Accounts[i].Scatter), 1 - Stray);
        }

        return next;
    }

    /// <summary>Earlier calls on this very instance say more than the family does, unless it has changed since.</summary>
    private void Recognise(float[] next, IReadOnlyList<PastCall> calls, uint instance)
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
    }

    private float[] Scattered(float[] weights, float reach)
    {
        if (reach == 0)
        {
            return weights;
        }

        Weights.Blur(weights, _scratch, reach);
        return _scratch;
    }

    /// <param name="Share">Its prior weight.</param>
    /// <param name="Scatter">How far an instance's scale lies from the centre.</param>
    /// <param name="MoveChance">The chance that the centre moves between two calls.</param>
    /// <param name="Move">How far it then moves.</param>
    private readonly record struct Account(float Share, float Scatter, float MoveChance, float Move);
}
