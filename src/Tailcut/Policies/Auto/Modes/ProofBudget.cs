using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// What short runs may cost beside a long run that searches a tree: a small share of that tree's estimated size. Where
/// restarts win, the tree is astronomical and this is no limit. Where it can be exhausted, they only delay a proof.
/// </summary>
internal sealed class ProofBudget(Explainer? explainer)
{
    private double _limit = ProofOpening;
    private double _spent;
    private double _nodesDue;
    private TreeEstimate? _estimate;

    public TreeGauge Gauge { get; } = new();

    public bool HasRoom(double wanted, double progress)
    {
        bool hasRoom = Room(wanted, progress) >= wanted;
        if (!hasRoom && _estimate is not null)
        {
            explainer?.Proves(_estimate);
        }

        return hasRoom;
    }

    /// <summary>What short runs may still cost. The further off that limit is, the less often it estimates.</summary>
    /// <param name="wanted">The cost of the next short run.</param>
    /// <param name="progress">The long run's cost so far.</param>
    public double Room(double wanted, double progress)
    {
        _limit = Math.Max(_limit, ProofShare * progress);
        bool isInDoubt = _spent + wanted > Math.Max(ProofOpening, ProofShare * progress);
        if (isInDoubt && Gauge.Reading is { } reading && reading.Nodes >= _nodesDue)
        {
            _estimate = reading.Unprobed;
            _limit = Math.Max(ProofOpening, ProofShare * progress / Math.Max(_estimate.ShareDone, 1e-100));
            _nodesDue = reading.Nodes * Math.Clamp(_limit / (8 * (_spent + wanted)), 1.5, 8);
        }

        return _limit - _spent;
    }

    public void Spend(double cost) => _spent += cost;
}
