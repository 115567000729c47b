namespace Tailcut.Watching;

/// <summary>A kind of instance, by how its runs fare under each plan.</summary>
/// <param name="Share">The chance that a new instance is of this kind.</param>
/// <param name="Costs">By plan: a run's mean cost, overhead included.</param>
/// <param name="Chances">By plan: the chance that a run is solved.</param>
/// <param name="Unsolved">By plan and node: the chance that a run ends there with no answer.</param>
internal sealed record Kind(double Share, double[] Costs, double[] Chances, double[][] Unsolved);

/// <summary>The tree and cutoffs of a dynamic policy.</summary>
/// <param name="Unit">What its costs count.</param>
/// <param name="Tree">Sorts the runs.</param>
/// <param name="Plans">
/// One for independent runs, or else one for each kind. A plan has a cutoff for each node in the tree: how much more a
/// run may cost from its arrival. 0 cuts it there.
/// </param>
/// <param name="Kinds">None for independent runs.</param>
/// <param name="Patience">What a call may cost before the rules are doubted.</param>
/// <param name="Fallback">The unit of the Luby sequence that shares the effort once patience has run out.</param>
internal sealed record RuleSet(
    CostUnit Unit, RuleTree Tree, double[][] Plans, Kind[] Kinds, double Patience, double Fallback)
{
    /// <summary>Independent runs cost more than this many times their mean in under 2 % of the calls.</summary>
    public const double PatienceInMeans = 4;

    public const int MaxKinds = 100;

    /// <summary>What starting a run was taken to cost.</summary>
    public double Overhead { get; init; }
}
