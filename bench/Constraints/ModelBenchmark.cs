using Google.OrTools.Sat;
using Tailcut.Bench.Harness;
using Tailcut.Solvers.Constraints;

namespace Tailcut.Bench.Constraints;

internal sealed class ModelBenchmark : IBenchmark
{
    public string Name => "cp-models";

    public string Summary =>
        "Two rosters, vehicle routing and a knapsack from C#, against CP-SAT with the same CPU time. "
        + "seconds=10 seed=1 jobs=1 only=NAME peer=true";

    public void Run(Workbench bench)
    {
        (int seed, int jobs) = (bench.Setting("seed", 1), bench.Setting("jobs", 1));
        double limit = jobs * bench.Setting("seconds", 10.0);
        var table = new Table("model", "Tailcut", "its bound", "CPU seconds", "CP-SAT", "its bound", "CPU seconds");
        (string Name, TwinModel Model)[] models =
        [
            ("roster-12x14", EverydayModels.Roster(12, 14, new(seed))),
            ("roster-24x28", EverydayModels.Roster(24, 28, new(seed))),
            ("routing-25", EverydayModels.Routing(25, 4, new(seed))),
            ("knapsack-100", EverydayModels.Knapsack(100, new(seed))),
        ];
        foreach ((string name, TwinModel model) in models.Where(it =>
            it.Name.Contains(bench.Setting("only", ""), StringComparison.Ordinal)))
        {
            table.Row([
                name, .. WithinCpuTime(limit, stop => Own(model.Own, seed, jobs, stop)),
                .. bench.Setting("peer", true) ? WithinCpuTime(limit, stop => Peer(model.Peer, seed, jobs, stop))
                    : []]);
        }
    }

    private static (long?, long?) Own(Model model, int seed, int jobs, CancellationToken stop)
    {
        try
        {
            ModelResult result = model.Solve(new RestartOptions { Seed = seed, Jobs = jobs }, cancellation: stop);
            return (result.Objective, result.Bound);
        }
        catch (OperationCanceledException)
        {
            return (null, null);
        }
    }

    private static (long?, long?) Peer(CpModel model, int seed, int jobs, CancellationToken stop)
    {
        using var solver = new CpSolver { StringParameters = $"num_workers:{jobs} random_seed:{seed}" };
        using CancellationTokenRegistration stopping = stop.Register(solver.StopSearch);
        return solver.Solve(model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? ((long)solver.ObjectiveValue, (long)solver.BestObjectiveBound)
            : (null, null);
    }

    private static object?[] WithinCpuTime(double limit, Func<CancellationToken, (long? Value, long? Bound)> solve)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        double Used() => (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        using var stop = new CancellationTokenSource();
        Task<(long? Value, long? Bound)> work = Task.Run(() => solve(stop.Token));
        while (!work.Wait(10))
        {
            if (Used() >= limit)
            {
                stop.Cancel();
            }
        }

        return [(object?)work.Result.Value ?? "none", work.Result.Bound, Used()];
    }
}
