using System.Globalization;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Running;

/// <summary>
/// <c>retry</c> with no option but its history, around a step that computes for a time that varies by a quarter, and
/// hangs one time in five. The step notes what each run meant to do, so that a wrong cut can be told from a right one.
/// </summary>
internal sealed class RetryBenchmark : IBenchmark
{
    private const int LearningCalls = 10;

    private const string Program = """
        $hangs = rand() < $ENV{HANGS};
        open NOTES, ">>notes"; print NOTES $hangs ? "hang\n" : "healthy\n"; close NOTES;
        $seconds = $ARGV[0] * (0.875 + rand(0.25));
        until ((times)[0] + (times)[1] >= $seconds) { for (1 .. 10000) {} }
        sleep 1000 if $hangs;
        """;

    public string Name => "retry";

    public string Summary => "retry around a step that sometimes hangs [calls=200 length=0.25]";

    public void Run(Workbench bench)
    {
        File.WriteAllText(Path.Join(bench.Scratch, "step.pl"), Program);
        Timed Call(double hangs, params string[] options) => bench.Time(
            600, "env",
            [
                $"HANGS={hangs.ToString(CultureInfo.InvariantCulture)}", bench.Tailcut, "retry", .. options, "--",
                "perl", "step.pl", bench.Setting("length", "0.25"),
            ]).Expect(0, 124);

        // The very first call is never cut, so it must not hang.
        _ = Enumerable.Range(0, LearningCalls).Sum(call => Call(call == 0 ? 0 : 0.2).Seconds);
        File.Delete(Path.Join(bench.Scratch, "notes"));
        int lost = Enumerable.Range(0, bench.Setting("calls", 200))
            .Count(_ => Call(0.2, "--log", "runs.csv").ExitCode != 0);

        (string Meant, Run Run)[] runs =
            [.. File.ReadLines(Path.Join(bench.Scratch, "notes")).Zip(bench.Runs("runs.csv"))];
        double usual = runs.Where(one => one.Run.Outcome == Outcome.Solved).Select(one => one.Run.Cost).Median();
        double[] hangs = [.. runs.Where(one => one.Meant == "hang").Select(one => one.Run.Cost / usual)];
        new Table("usual length, s", "healthy runs cut", "hangs", "median hang", "longest hang", "calls given up").Row(
            usual, runs.Count(one => one is ("healthy", { Outcome: Outcome.CutOff })), hangs.Length, hangs.Median(),
            hangs.Max(), lost);
    }
}
