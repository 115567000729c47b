namespace Tailcut.Bench.Papers;

/// <summary>Counts the choice points on a run's way down to its first leaf.</summary>
internal sealed class Descent : IRunWatcher
{
    private int _points;

    /// <summary>
    /// The mean over some runs, in backtracks. Further on, each backtrack takes two nodes: a leaf and a choice point.
    /// </summary>
    public static double Of<T>(ISearch<T> search, int runs = 10)
    {
        var descent = new Descent();
        using IRunner<T> runner = search.CreateRunner(0);
        for (int run = 1; run <= runs; run++)
        {
            runner.Run(new Trial(Seeds.Of(1, run), 1) { Watcher = descent });
        }

        return descent._points / 2.0 / runs;
    }

    /// <summary>What a run is charged: the engine's rule of thumb, or with <c>descent=counted</c> the count.</summary>
    public static double Charged<T>(Study study, string name, Func<ISearch<T>> open) =>
        study.Bench.Setting("descent", "estimated") switch
        {
            "estimated" => Estimated(study, name, open),
            "counted" => Counted(study, name, open),
            var other => throw new InputException($"descent={other}: use estimated or counted."),
        };

    public static double Estimated<T>(Study study, string name, Func<ISearch<T>> open) =>
        study.Keep($"{name}-overhead", () => open().Overhead);

    public static double Counted<T>(Study study, string name, Func<ISearch<T>> open) =>
        study.Keep($"{name}-descent", () => Of(open()));

    public bool ShouldCut(double cost, ReadOnlySpan<double> features)
    {
        _points += cost == 0 ? 1 : 0;
        return false;
    }
}
