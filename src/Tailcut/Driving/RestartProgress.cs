namespace Tailcut;

/// <summary>Where a call stands as an attempt starts.</summary>
/// <param name="Attempts">The attempts started, this one included.</param>
/// <param name="Cost">The cost of the runs so far, without those still running.</param>
/// <param name="Cutoff">This attempt's cutoff; may be infinite.</param>
/// <param name="Unit">What both count.</param>
public readonly record struct RestartProgress(long Attempts, double Cost, double Cutoff, CostUnit Unit);
