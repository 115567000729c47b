using System.Text.RegularExpressions;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Smt;

/// <summary>Dafny over z3 itself, and over a shim. The two take turns.</summary>
internal sealed class DafnyBenchmark : IBenchmark
{
    private static readonly string[] Ordinary =
    [
        "lemma Order#(x: int, y: int) requires x + # < y ensures x < y {}",
        "lemma Append#(a: seq<int>, b: seq<int>) requires |a| > # ensures (a + b)[#] == a[#] {}",
        "lemma Union#(a: set<int>, b: set<int>) requires # in a ensures # in a + b && a * b <= a {}",
        "function Sum#(n: nat): nat { if n == 0 then # else Sum#(n - 1) + 2 } "
            + "lemma Closed#(n: nat) ensures Sum#(n) == # + 2 * n {}",
        "lemma Update#(m: map<int, int>, k: int) requires k != # && k in m ensures m[# := 0][k] == m[k] {}",
    ];

    // All are true. Each is on a line of its own, by which Dafny's errors name it.
    private static readonly string[] Nonlinear =
    [
        "lemma A(x: nat, y: nat) requires x < 50 && 0 < y < 50 ensures (x * y) / y == x {}",
        "lemma B(x: nat, y: nat) requires x < 40 && 0 < y < 40 ensures (x * y) % y == 0 {}",
        "lemma C(x: nat, y: nat) requires x < 30 && 0 < y < 30 ensures (x + y) % y == x % y {}",
        "lemma D(x: nat, y: nat) requires x < 60 && 0 < y < 60 ensures (x + y) / y == x / y + 1 {}",
        "lemma E(x: nat, y: nat, z: nat) requires x < 12 && z < y < 12 ensures (x * y + z) / y == x {}",
        "lemma F(x: nat, y: nat, z: nat) requires x <= y < 25 && 0 < z < 25 ensures x / z <= y / z {}",
    ];

    public string Name => "dafny";

    public string Summary =>
        "Dafny with and without smt [only=ordinary,false,flaky rounds=5 seeds=10 dafny=dafny z3=PATH clock=wall|cpu]";

    public void Run(Workbench bench)
    {
        string[] only = bench.Setting("only", "ordinary,false,flaky").Split(',');
        string[] cost = new Measured(bench).Cost;
        bench.Time(60, bench.Tailcut, ["smt", "--shim", "shim", .. cost, "--", bench.Setting("z3", "z3")]).Expect(0);
        var table = new Table("median seconds", "z3 alone", "with Tailcut", "ratio", "same messages");
        if (only.Contains("ordinary"))
        {
            IEnumerable<string> lemmas = Enumerable.Range(0, 50).Select(at => Ordinary[at % 5].Replace("#", $"{at}"));
            table.Row(["50 ordinary lemmas", .. Time(bench, lemmas, exitCode: 0)]);
        }

        if (only.Contains("false"))
        {
            string wrong = "method Abs(x: int) returns (y: int) ensures y > 0 { y := if x < 0 then -x else x; }";
            table.Row(["a false postcondition", .. Time(bench, [wrong], exitCode: 4)]);
        }

        if (only.Contains("flaky"))
        {
            Flaky(bench);
        }
    }

    private static (Timed Plain, Timed Wrapped) Compare(
        Workbench bench, IEnumerable<string> lines, params string[] options)
    {
        File.WriteAllLines(Path.Join(bench.Scratch, "proofs.dfy"), lines);
        string[] verify = [bench.Setting("dafny", "dafny"), "verify", "--cores", "1", .. options, "proofs.dfy"];
        Timed Verify(string solver) => new Measured(bench).Run(600, [.. verify, "--solver-path", solver]);
        return (Verify(bench.Setting("z3", "/usr/bin/z3")), Verify(Path.Join(bench.Scratch, "shim")));
    }

    private static object[] Time(Workbench bench, IEnumerable<string> lines, int exitCode)
    {
        (Timed Plain, Timed Wrapped)[] runs =
            [.. Enumerable.Range(0, bench.Setting("rounds", 5)).Select(_ => Compare(bench, lines))];
        double plain = runs.Select(run => run.Plain.Expect(exitCode).Seconds).Median();
        double wrapped = runs.Select(run => run.Wrapped.Expect(exitCode).Seconds).Median();
        bool isSame = runs.All(run => run.Plain.Output == run.Wrapped.Output);
        return [plain, wrapped, wrapped / plain, isSame ? "yes" : "no"];
    }

    private static void Flaky(Workbench bench)
    {
        (Timed Plain, Timed Wrapped)[] runs =
        [
            .. Enumerable.Range(1, bench.Setting("seeds", 10)).Select(seed =>
                Compare(bench, Nonlinear, "--resource-limit", "80000", "--boogie", $"/randomSeed:{seed}")),
        ];
        var table = new Table($"passes in {runs.Length} seeds", "z3 alone", "with Tailcut");
        for (int line = 1; line <= Nonlinear.Length; line++)
        {
            bool Passes(Timed run) => !Regex.IsMatch(run.Expect(0, 4).Output, $@"proofs\.dfy\({line},\d+\): Error");
            table.Row(Nonlinear[line - 1].Split("ensures ")[1].TrimEnd('{', '}', ' '),
                runs.Count(run => Passes(run.Plain)), runs.Count(run => Passes(run.Wrapped)));
        }
    }
}
