using System.Globalization;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Running;

/// <summary>
/// The log's <c>cpu</c> and <c>memory</c> against GNU time's. That runs inside the attempt, so both see the same run.
/// </summary>
internal sealed class UsageBenchmark : IBenchmark
{
    public string Name => "usage";

    public string Summary => "CPU time and peak memory of a tree, against GNU time";

    public void Run(Workbench bench)
    {
        bench.Time(60, bench.Tailcut, "generate", "pigeonhole", "--holes", "9", "--output", "f.cnf").Expect(0);
        const string Hog = "perl -e 'vec($x, $ARGV[0] << 20, 8) = 1; for (1 .. 2e7) {}'";
        (string Name, string Script)[] trees =
        [
            ("CaDiCaL", "cadical -q f.cnf; true"),
            ("one large process", $"{Hog} 400"),
            ("three in turn", $"{Hog} 50; {Hog} 200; {Hog} 100"),
            ("a pipeline", "head -c 6000000 /dev/urandom | xz -3 | wc -c"),
        ];
        var table = new Table("tree", "CPU, s", "GNU time", "ratio", "memory, MB", "GNU time", "ratio");
        foreach ((string name, string script) in trees)
        {
            File.Delete(Path.Join(bench.Scratch, "runs.csv"));
            bench.Time(600, bench.Tailcut, "run", "--no-history", "--policy", "none", "--log", "runs.csv", "--",
                "/usr/bin/time", "-f", "%U %S %M", "-o", "time", "sh", "-c", script).Expect(0);
            string[][] rows = [.. File.ReadLines(Path.Join(bench.Scratch, "runs.csv")).Select(row => row.Split(','))];
            double[] ours = Numbers(rows[^1][Array.IndexOf(rows[^2], "cpu")..][..2]);
            double[] theirs = Numbers(File.ReadAllText(Path.Join(bench.Scratch, "time")).Split(' '));
            (double cpu, double bytes) = (theirs[0] + theirs[1], 1024 * theirs[2]);
            table.Row(name, ours[0], cpu, ours[0] / cpu, ours[1] / 1e6, bytes / 1e6, ours[1] / bytes);
        }
    }

    private static double[] Numbers(string[] cells) =>
        Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture));
}
