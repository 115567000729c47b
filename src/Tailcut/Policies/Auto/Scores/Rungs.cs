using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// The rungs of asynchronous successive halving (Li and others 2020). Rung j is at the cost r × 3^j, and a run goes on
/// to the next if its forecast there is in the best third.
/// </summary>
internal sealed class Rungs(double lowest)
{
    // The losses and the forecasts at each rung, in rising order.
    private readonly List<List<double>> _losses = [], _forecasts = [];

    public double CostOf(int rung) => lowest * Math.Pow(RungRatio, rung);

    /// <summary>The first rung that is above a cost.</summary>
    public int Above(double cost)
    {
        int rung = 0;
        while (CostOf(rung) <= cost)
        {
            rung++;
        }

        return rung;
    }

    /// <summary>Enters a run at the rungs that its last step has passed.</summary>
    public void Enter(AnytimeRun run, double reached)
    {
        int rung = Above(reached) - 1;
        while (_losses.Count <= rung)
        {
            _losses.Add([]);
            _forecasts.Add([]);
        }

        if (rung > run.Rung)
        {
            _losses[rung].InsertInOrder(run.Loss);
            _forecasts[rung].InsertInOrder(run.Forecast);
            run.Rung = rung;
        }
    }

    /// <summary>Whether a run is in the best third of its rung. Runs that tie take turns in being so.</summary>
    public bool IsAhead(AnytimeRun run)
    {
        List<double> all = _forecasts[run.Rung];
        int places = (int)(all.Count / RungRatio), promoted = _forecasts.ElementAtOrDefault(run.Rung + 1)?.Count ?? 0;
        return places > 0 && (run.Forecast < all[places] || (run.Forecast <= all[places - 1] && promoted < places));
    }

    /// <summary>How much seeds differ: the mean gap between two runs at the highest rung that has two scores.</summary>
    public double? Spread()
    {
        foreach (List<double> losses in Enumerable.Reverse(_losses))
        {
            int count = losses.FindLastIndex(double.IsFinite) + 1;
            if (count > 1)
            {
                double sum = Enumerable.Range(0, count).Sum(i => (2 * i - count + 1) * (losses[i] - losses[0]));
                return 2 * sum / count / (count - 1);
            }
        }

        return null;
    }
}
