using System.Buffers;

namespace Tailcut.Watching;

/// <summary>The parts of runs between their arrival at a node and the checkpoint that it waits for, if any.</summary>
internal readonly struct RunSegments(Run[] runs, double[] arrivals, double[]? departures)
{
    public bool MovesOn(int run) => departures is not null && !double.IsNaN(departures[run]);

    public double Cost(int run) => (MovesOn(run) ? departures![run] : runs[run].Cost) - arrivals[run];

    /// <summary>A run that moves on counts as failed here, since its segment ends by itself with no answer.</summary>
    public Outcome Outcome(int run) => MovesOn(run) ? Tailcut.Outcome.Failed : runs[run].Outcome;

    public RunDistribution Fit(ReadOnlySpan<int> chosen)
    {
        Run[] segments = ArrayPool<Run>.Shared.Rent(chosen.Length);
        for (int i = 0; i < chosen.Length; i++)
        {
            segments[i] = new Run(Cost(chosen[i]), Outcome(chosen[i]));
        }

        var distribution = RunDistribution.Fit(segments.AsSpan(0, chosen.Length));
        ArrayPool<Run>.Shared.Return(segments);
        return distribution;
    }
}
