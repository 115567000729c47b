using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// A belief plans for one call, so it never pays for knowledge that only later calls would gain from. Where most runs
/// are cut, it could miss for ever that they would end a little later. So a long run is tried now and then, while the
/// effort that such runs have spent beyond the usual cutoff is repaid by their successes.
/// </summary>
internal static class Exploration
{
    /// <summary>The longest cutoff that deserves a run; null if none does.</summary>
    public static double? Cutoff(CostGrid grid, IReadOnlyList<PastCall> calls, in Prospect usual)
    {
        Span<double> cut = stackalloc double[CostGrid.Bins], ended = stackalloc double[CostGrid.Bins];
        Span<double> solved = stackalloc double[CostGrid.Bins];
        double running = 0;
        foreach (PastCall call in calls)
        {
            foreach ((int bin, Outcome outcome, long count) in call.Runs.Entries)
            {
                (outcome == Outcome.CutOff ? cut : ended)[bin] += count;
                solved[bin] += outcome == Outcome.Solved ? count : 0;
                running += bin > usual.Bin ? count : 0;
            }
        }

        double answerCost = 1 / usual.Rate, credit = ExploringCredit * answerCost;
        double? longest = null;
        for (int bin = usual.Bin + 1; bin < CostGrid.Bins && grid[bin] <= LongestExploration * answerCost; bin++)
        {
            credit += solved[bin] * answerCost - (running - ended[bin] / 2) * grid.Width(bin);
            running -= ended[bin] + cut[bin];

            // A cutoff near the usual one would teach little.
            bool isFar = bin > usual.Bin + 3 && grid[bin] > answerCost / 6;
            longest = isFar && credit > grid[bin] ? grid[bin] : longest;
        }

        return longest;
    }
}
