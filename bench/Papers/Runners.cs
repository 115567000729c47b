namespace Tailcut.Bench.Papers;

internal static class Runners
{
    /// <summary>Makes one run, and waits for it.</summary>
    public static Ending<T> Run<T>(this IRunner<T> runner, Trial trial) =>
        runner.RunAsync(trial, CancellationToken.None).AsTask().GetAwaiter().GetResult();

    /// <summary>What each replayed call cost, with its overhead, in the order in which they were made.</summary>
    public static double[] CostsOfCalls(this Replay replay, Policy policy)
    {
        OrderedDictionary<string, double> costs = [];
        void Add(CallIdentity call, Run run) =>
            costs[call.Id] = costs.GetValueOrDefault(call.Id) + replay.Overhead + run.Cost;
        (replay with { OnRun = Add }).Play(policy);
        return [.. costs.Values];
    }
}
