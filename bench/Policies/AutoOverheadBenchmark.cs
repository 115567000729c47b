using System.Diagnostics;
using Tailcut.Bench.Harness;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Policies;

/// <summary>What <c>auto</c> costs where restarts are not needed, and what its thinking costs.</summary>
internal sealed class AutoOverheadBenchmark : IBenchmark
{
    public string Name => "auto-overhead";

    public string Summary => "auto on a steady command's first call with two jobs, and the time of its decisions";

    public void Run(Workbench bench)
    {
        var table = new Table("auto", "figure");
        string[] steady = ["--", "sh", "-c", "sleep 2", "{seed}"];
        double Wall(params string[] options) => Enumerable.Range(0, 3).Average(_ =>
            bench.Time(60, bench.Tailcut, ["run", "--no-history", .. options, .. steady]).Expect(0).Seconds);
        double withTwoJobs = Wall("--jobs", "2") / Wall("--policy", "none");
        table.Row("steady 2 s, first call with two jobs, wall time ÷ no restarts", withTwoJobs);

        (double median, double slow) = CommandDecisions();
        table.Row("first decision of a call, fitting the history, median ms", median);
        table.Row("any decision, 99th percentile ms", slow);
        foreach (string folder in (string[])["sat/uuf250", "sat/logistics"])
        {
            table.Row($"thinking in look-ahead on {folder}, % of the time", 100 * EngineShare(folder));
        }
    }

    private static (double Median, double Slow) CommandDecisions()
    {
        Family family = RecordedFamilies.Factoring.Make(1);
        var replay = new Replay(family.Played) { Overhead = family.Overhead, Repeats = 10 };
        replay.Play(Policy.Auto);
        var timed = new TimedPolicy(Policy.Auto);
        replay.Play(timed);
        return (1000 * timed.First.Median(), 1000 * timed.First.Concat(timed.Later).Quantile(0.99));
    }

    private static double EngineShare(string folder)
    {
        var history = new MemoryHistory();
        var timed = new TimedPolicy(Policy.Auto);
        double total = 0;
        foreach ((int i, string path) in Directory.GetFiles(Workbench.Corpus(folder), "*.cnf*").Order().Take(20)
            .Index())
        {
            using Stream file = File.OpenRead(path);
            using Stream text = path.EndsWith(".xz", StringComparison.Ordinal)
                ? new SharpCompress.Compressors.Xz.XZStream(file)
                : file;
            Formula formula = Dimacs.Read(text, path);
            long start = Stopwatch.GetTimestamp();
            Restart.Run(
                new LookaheadSearch(formula), new RestartOptions { Policy = timed, History = history, Seed = i });
            total += Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return (timed.First.Sum() + timed.Later.Sum()) / total;
    }

    /// <summary>Times a policy's decisions; a call's first one includes starting it.</summary>
    private sealed class TimedPolicy(Policy inner) : Policy
    {
        public List<double> First { get; } = [];

        public List<double> Later { get; } = [];

        public override Scheduler Start(PolicyContext context) =>
            new Clocked(this, new Lazy<Scheduler>(() => inner.Start(context)));

        private sealed class Clocked(TimedPolicy owner, Lazy<Scheduler> inner) : Scheduler
        {
            public override Step Next(int job)
            {
                List<double> times = inner.IsValueCreated ? owner.Later : owner.First;
                long start = Stopwatch.GetTimestamp();
                Step step = inner.Value.Next(job);
                times.Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
                return step;
            }

            public override void Observe(int job, in Run run) => inner.Value.Observe(job, run);

            public override void Finish() => inner.Value.Finish();
        }
    }
}
