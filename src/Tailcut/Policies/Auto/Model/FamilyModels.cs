namespace Tailcut.Adaptive;

/// <summary>
/// One model of how a family's instances differ. It holds the joint weight of being the right model and of each
/// hypothesis, over the scales in play.
/// </summary>
/// <param name="start">What is believed of a new family; it sums to 1.</param>
/// <param name="share">The model's prior weight.</param>
internal abstract class FamilyModel(float[] start, float share)
{
    /// <summary>The chance that an instance is unlike the rest of a family of one shape.</summary>
    public const float OutlierChance = 0.01f;

    /// <summary>The chance, at each call, that the family has become a different one.</summary>
    protected const float ChangeChance = 0.002f;

    protected float[] Start { get; } = start;

    protected float Share { get; } = share;

    protected float[] Scratch { get; } = new float[start.Length];

    /// <summary>Takes in a call, and returns its own weight times how likely it found that call.</summary>
    /// <param name="likelihood">The call's, under each hypothesis.</param>
    /// <param name="asOutlier">The call's, if it is an outlier.</param>
    /// <param name="seen">The calls before it.</param>
    public abstract float Observe(float[] likelihood, float asOutlier, int seen);

    /// <summary>Divides its weight by that of all models, and lets the time to the next call pass.</summary>
    public abstract void Advance(float total);

    /// <summary>Adds its part of the belief about the next instance, leaving out outliers.</summary>
    public abstract void AddPrediction(float[] next);

    protected float[] Blurred(float[] weights, float reach)
    {
        Weights.Blur(weights, Scratch, reach);
        return Scratch;
    }
}

/// <summary>All instances have one shape and one scale, which may move: a hidden Markov model.</summary>
/// <param name="start">What is believed of a new family.</param>
/// <param name="share">The model's prior weight.</param>
/// <param name="moveChance">The chance that the scale moves between two calls.</param>
/// <param name="move">By about how many bins it then moves.</param>
internal sealed class CommonScaleModel(float[] start, float share, float moveChance, float move)
    : FamilyModel(start, share)
{
    private readonly float[] _weights = Array.ConvertAll(start, weight => weight * share);

    public override float Observe(float[] likelihood, float asOutlier, int seen) =>
        Weights.Multiply(_weights, likelihood, 1 - OutlierChance, OutlierChance * asOutlier);

    public override void Advance(float total)
    {
        Weights.Blend(_weights, (1 - ChangeChance) / total, Start, ChangeChance * Share);
        Weights.Blend(_weights, 1 - moveChance, Blurred(_weights, move), moveChance);
    }

    public override void AddPrediction(float[] next) => Weights.Blend(next, 1, _weights, 1 - OutlierChance);
}

/// <summary>One shape, at any mixture of scales. Each shape has its own smoothed estimate of that mixture.</summary>
internal sealed class CommonShapeModel : FamilyModel
{
    private readonly float[] _priors = new float[Shapes.Count];
    private readonly float[] _shapes = new float[Shapes.Count];
    private readonly float[] _scales;
    private readonly float[] _posterior;

    public CommonShapeModel(float[] start, float share)
        : base(start, share)
    {
        Weights.SumByShape(start, _priors);
        Weights.Blend(_shapes, 0, _priors, share);
        (_scales, _posterior) = ([.. start], new float[start.Length]);
        Weights.ScaleByShape(_scales, Array.ConvertAll(_priors, prior => 1 / prior));
    }

    public override float Observe(float[] likelihood, float asOutlier, int seen)
    {
        Span<float> byShape = stackalloc float[Shapes.Count];
        _scales.CopyTo(_posterior, 0);
        Weights.Multiply(_posterior, likelihood);
        Weights.SumByShape(_posterior, byShape);
        float weight = Weights.Multiply(_shapes, byShape, 1 - OutlierChance, OutlierChance * asOutlier);
        foreach (ref float sum in byShape)
        {
            sum = 1 / sum;
        }

        float step = Math.Max(1f / (seen + 2), 0.03f);
        Weights.ScaleByShape(_posterior, byShape);
        Weights.Blend(_scales, 1 - step, Blurred(_posterior, 2), step);
        return weight;
    }

    public override void Advance(float total) =>
        Weights.Blend(_shapes, (1 - ChangeChance) / total, _priors, ChangeChance * Share);

    public override void AddPrediction(float[] next)
    {
        _scales.CopyTo(_posterior, 0);
        Weights.ScaleByShape(_posterior, _shapes);
        Weights.Blend(next, 1, _posterior, 1 - OutlierChance);
    }
}

/// <summary>
/// Any mixture of hypotheses, learned by Newton's predictive recursion. Other models' outliers come from it too.
/// </summary>
internal sealed class MixtureModel(float[] start, float share) : FamilyModel(start, share)
{
    // Some instances are of a known kind at another scale, and a few of a kind not seen yet.
    private const float Rescaled = 0.005f, Unseen = 0.001f;

    private readonly float[] _mixture = [.. start];
    private float _weight = share;

    public float LikelihoodOf(float[] likelihood) => Weights.Dot(_mixture, likelihood);

    public override float Observe(float[] likelihood, float asOutlier, int seen)
    {
        float step = Math.Max(3 / (seen + 4.5f), 0.04f);
        Weights.Multiply(_mixture, likelihood, step / asOutlier, 1 - step);
        return _weight *= asOutlier;
    }

    public override void Advance(float total)
    {
        _weight = _weight * (1 - ChangeChance) / total + ChangeChance * Share;
        Weights.Blend(_mixture, 1 - Rescaled, Blurred(_mixture, 4), Rescaled);
        Weights.Blend(_mixture, 1 - Unseen, Start, Unseen);
    }

    public override void AddPrediction(float[] next) =>
        Weights.Blend(next, 1, _mixture, _weight + OutlierChance * (1 - _weight));
}
