namespace Tailcut;

/// <summary>What calls on a random one of some instances will cost under one cutoff.</summary>
internal sealed class CostForecast
{
    public CostForecast(RunDistribution[] instances, double cutoff, double overhead)
    {
        TimeToAnswer[] times = Array.ConvertAll(instances, runs => new TimeToAnswer(runs, cutoff, overhead));
        (Percentile95, Percentile99) = (TimeToAnswer.Quantile(times, 0.95), TimeToAnswer.Quantile(times, 0.99));
        foreach (double[] race in times.Select(time => time.Race()))
        {
            for (int doubling = 0; doubling < race.Length; doubling++)
            {
                Waits[doubling] += race[doubling] / times.Length;
            }
        }
    }

    /// <summary>Null where it lies beyond the longest run seen.</summary>
    public double? Percentile95 { get; }

    public double? Percentile99 { get; }

    /// <summary>The mean wait for an answer from 1, 2, 4, … racing cores.</summary>
    public double[] Waits { get; } = new double[TimeToAnswer.Doublings + 1];

    /// <summary>
    /// One core can play a race's runs in turn, so under the best policy no race gains more than its number of cores.
    /// An estimate that does rests on a few lucky runs.
    /// </summary>
    public void CapGains()
    {
        for (int doubling = 1; doubling < Waits.Length; doubling++)
        {
            Waits[doubling] = Math.Max(Waits[doubling], Waits[0] / (1 << doubling));
        }
    }
}
