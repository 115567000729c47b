namespace Tailcut;

/// <summary>How many of some independent runs succeeded.</summary>
internal readonly record struct SuccessCount(int Solved, int Runs)
{
    public int Unsolved => Runs - Solved;

    /// <summary>The chance of success, with Wilson's interval.</summary>
    public Interval Chance
    {
        get
        {
            const double Squared = Interval.Z * Interval.Z;
            if (Runs == 0)
            {
                return new(double.NaN, 0, 1);
            }

            double middle = (Solved + (Squared / 2)) / (Runs + Squared);
            double variance = (double)Solved * Unsolved / Runs;
            double reach = Interval.Z * Math.Sqrt(variance + (Squared / 4)) / (Runs + Squared);
            return new((double)Solved / Runs, Solved == 0 ? 0 : middle - reach, Unsolved == 0 ? 1 : middle + reach);
        }
    }

    /// <summary>
    /// Fisher's exact test, one-sided: how likely these runs are to get so few of all the successes, if they have the
    /// same chance as the earlier ones.
    /// </summary>
    public double ChanceOfSoFew(SuccessCount earlier)
    {
        (int solved, int unsolved) = (Solved + earlier.Solved, Unsolved + earlier.Unsolved);
        double logTerm = LogChoose(solved, Solved) + LogChoose(unsolved, Unsolved) - LogChoose(solved + unsolved, Runs);
        double sum = Math.Exp(logTerm);
        for (int ours = Solved; ours > 0 && Runs - ours < unsolved; ours--)
        {
            logTerm += Math.Log((double)ours * (unsolved - Runs + ours) / (solved - ours + 1) / (Runs - ours + 1));
            sum += Math.Exp(logTerm);
        }

        return sum;
    }

    private static double LogChoose(int all, int chosen) =>
        Enumerable.Range(1, Math.Min(chosen, all - chosen)).Sum(step => Math.Log((all - step + 1.0) / step));
}
