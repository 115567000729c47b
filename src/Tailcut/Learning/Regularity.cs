namespace Tailcut;

/// <summary>
/// α-regular schedules: each cutoff, in grains, is a power of α rounded down, and so is the number of runs at a cutoff
/// whenever the schedule leaves it. There are few enough of them to search, and too few to overfit with.
/// </summary>
/// <param name="Alpha">Above 1.</param>
/// <param name="Grain">The paper's unit of time.</param>
internal readonly record struct Regularity(double Alpha, double Grain)
{
    /// <summary>The least power of α, rounded down, that is at least this.</summary>
    public double RoundUp(double value)
    {
        // The tolerance keeps a rounding error from making 0.3 / 0.1 four grains.
        value = Math.Max(1, Math.Ceiling(value * (1 - 1e-12)));
        double power = 1;
        while (power < value)
        {
            power *= Alpha;
        }

        return Math.Floor(power);
    }

    public Move RoundUp(Move move) => move with { Cutoff = Math.Round(RoundUp(move.Cutoff / Grain) * Grain, 12) };

    /// <summary>Lemma 2: an α-regular schedule that has done all that this one has, by α² times the cost.</summary>
    public Schedule Round(Schedule schedule, CostModel costModel)
    {
        var blocks = new List<Block>();
        var counts = new Dictionary<Move, (long Needed, long Made)>();
        foreach ((Move exact, long runs) in schedule.UpTo(costModel))
        {
            Move move = RoundUp(exact);
            (long needed, long made) = counts.GetValueOrDefault(move);
            long target = (long)RoundUp(needed + runs);
            counts[move] = (needed + runs, target);
            if (target > made)
            {
                blocks.Add(new Block(move, target - made));
            }
        }

        return new Schedule(blocks);
    }
}
