namespace Tailcut.Records;

/// <summary>Judges the inputs of a log, with no new runs.</summary>
internal static class LoggedStability
{
    /// <param name="log">Each instance and solver is an input.</param>
    /// <param name="baseline">An earlier result, if any.</param>
    /// <param name="replay">
    /// If given, each input's runs are drawn in an order that the seed settles, and only until a call would have
    /// stopped. Many logs are sorted by outcome or time, so their own order will not do.
    /// </param>
    /// <param name="warn">Told of runs that are left out.</param>
    public static StabilityStudy Judge(
        RunLog log, Baseline? baseline, (long Seed, int MostRuns)? replay, Action<string> warn)
    {
        InputStability[] inputs = [.. log.Groups.Select(group => new InputStability(group.Instance)
        {
            Solver = group.Solver,
        })];
        var study = new StabilityStudy(inputs, replay?.MostRuns ?? int.MaxValue, baseline);
        var random = new SeededRandom(replay?.Seed ?? 0);
        long leftOut = 0;
        foreach ((int place, RunGroup group) in log.Groups.Index())
        {
            Run[] runs = Comparable(group.Runs.ToArray());
            leftOut += group.Runs.Length - runs.Length;
            if (replay is null)
            {
                inputs[place].AddAll(runs);
                continue;
            }

            random.Shuffle(runs.AsSpan());
            for (int drawn = 0; drawn < runs.Length && !study.IsSettled(place); drawn++)
            {
                study.Add(place, runs[drawn] with { Attempt = drawn + 1 });
            }
        }

        if (leftOut > 0)
        {
            warn($"{Words.Count(leftOut, "run")} had a lower cutoff than others of the same input, or ended with their "
                + "call. They say nothing about the chance of success, and are left out.");
        }

        return study;
    }

    /// <summary>A cut at a lower cutoff would pass for a failure, so then only the highest one counts.</summary>
    private static Run[] Comparable(Run[] runs)
    {
        runs = Array.FindAll(runs, run => !run.Why.IsByCall && run.Why.Kind is not (EndKind.Race or EndKind.Lost));
        double highest = runs.Select(run => run.Limit).DefaultIfEmpty().Max();
        return runs.Any(run => run.Limit < highest && run.Why.Kind is EndKind.Cutoff or EndKind.Watch)
            ? Array.FindAll(runs, run => run.Limit == highest)
            : runs;
    }
}
