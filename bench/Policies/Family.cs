namespace Tailcut.Bench.Policies;

/// <summary>A list of instances to replay, and what each attempt is charged for starting.</summary>
/// <param name="Played">The runs that policies meet.</param>
/// <param name="Hindsight">The runs from which the best fixed cutoff is chosen.</param>
/// <param name="Median">The median cost of a run, over all instances.</param>
/// <param name="Overhead">The charge.</param>
/// <param name="Runs">Each instance's played runs.</param>
internal sealed record Family(Recording Played, Recording Hindsight, double Median, double Overhead, Run[][] Runs);

/// <summary>Makes a family on demand, from a seed where it is synthetic.</summary>
internal sealed record FamilySource(string Name, Func<long, Family> Make);
