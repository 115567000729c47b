using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tailcut.Cli.Tests.Verbs.Smt;

/// <summary><c>--shuffle</c> and <c>tailcut shuffle</c>.</summary>
public sealed class ShuffleTests : SmtTestBase
{
    private static readonly string Formula =
        "p cnf 31 30\n" + string.Concat(Enumerable.Range(1, 30).Select(variable => $"{variable} -{variable + 1} 0\n"));

    // It fails on the file as it is, and otherwise prints what it was given.
    private static readonly string[] NeedingACopy =
        ["--", "sh", "-c", "! cmp -s a.cnf \"$0\" && cat \"$0\"", "{instance}"];

    public ShuffleTests()
    {
        Sandbox.Write("a.cnf", Formula);
        Sandbox.PutTailcutOnPath();
    }

    [Theory]
    [InlineData("a.cnf")]
    [InlineData("it's.CNF.gz")]
    public void Run_starts_with_the_file_as_it_is_and_its_winner_can_be_repeated(string file)
    {
        Sandbox.Run("sh", "-c", "gzip <a.cnf >\"it's.CNF.gz\"").Expect(0);

        Finished run = Sandbox.Tailcut(
            ["run", "--shuffle", "--policy", "none", "--log", "log.csv", "--keep", "kept", file, .. NeedingACopy]);

        string seed = Regex.Match(run.Expect(0).Error, @"solved +(\d+)").Groups[1].Value;
        Assert.Matches(@"\n[^,]*,,1,.*failed", Sandbox.Read("log.csv"));
        Assert.DoesNotContain("warning", run.Error, StringComparison.Ordinal);
        Assert.Equal(run.Output, Sandbox.Tailcut("shuffle", "--seed", seed, file).Output);
        Assert.Empty(Directory.GetFiles(Sandbox.PathOf("kept"), "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_pin_gives_the_same_copy_again()
    {
        string[] call = ["--shuffle", "--lock", "pins", "a.cnf", .. NeedingACopy];

        string first = Sandbox.Tailcut(["run", .. call]).Expect(0).Output;

        Assert.Equal(first, Sandbox.Tailcut(["run", "--locked", .. call]).Expect(0).Output);
        Assert.Contains("no pin", Sandbox.Tailcut(["run", "--locked", .. call[1..]]).Expect(1).Error);
    }

    [Fact]
    public void A_check_gets_the_original_file() => Sandbox.Tailcut(
        ["run", "--shuffle", "--success-exit", "0", "--check", "cmp a.cnf {instance}", "--max-attempts", "2", "a.cnf",
            .. NeedingACopy]).Expect(0);

    [Fact]
    public void Sample_and_stability_shuffle_every_run()
    {
        Sandbox.Tailcut(["sample", "--shuffle", "--runs", "4", "--log", "log.csv", "a.cnf", .. NeedingACopy]).Expect(0);
        Sandbox.Tailcut("stability", "--shuffle", "--json", "out.json", "a.cnf", "--",
            "sh", "-c", "sed -n 2p \"$0\" | grep -q '[02468] -'", "{instance}").Expect(1);

        JsonElement input = JsonElement.Parse(Sandbox.Read("out.json")).GetProperty("instances")[0];
        Assert.Equal(4, Regex.Count(Sandbox.Read("log.csv"), ",solved,solved,"));
        Assert.Equal("flaky", input.GetProperty("verdict").GetString());
        Sandbox.Run("sh", "-c", input.GetProperty("good_command").GetString()!).Expect(0);
        Sandbox.Run("sh", "-c", input.GetProperty("bad_command").GetString()!).Expect(1);
    }

    [Theory]
    [InlineData("b.fzn -- touch ran {instance}", "b.fzn: Only SMT-LIB 2")]
    [InlineData("a.cnf b.cnf -- touch ran {instance}", "b.cnf:1: A DIMACS formula needs")]
    [InlineData("-- touch ran a.cnf", "--shuffle needs the file before the --")]
    public void What_cannot_be_shuffled_is_refused_before_any_attempt(string words, string message)
    {
        Sandbox.Write("b.fzn", "solve satisfy;");
        Sandbox.Write("b.cnf", "1 2 0");

        Assert.Contains(message, Sandbox.Tailcut(["run", "--shuffle", .. words.Split(' ')]).Expect(125).Error);
        Assert.False(File.Exists(Sandbox.PathOf("ran")));
    }

    [Fact]
    public void Z3_gives_the_same_replies_to_a_scripts_copies()
    {
        string script = string.Concat(Enumerable.Range(100, 150).Select(seed => new RandomScript(seed).Write(40)));
        Sandbox.Write("a.smt2", script);
        string[] Replies(string file) =>
        [
            .. Sandbox.Run(Peer.Find("z3"), file).Output.Split('\n')
                .Select(line => Regex.Replace(line, @"line \d+ column \d+", "")),
        ];

        Sandbox.Tailcut("shuffle", "--seed", "5", "a.smt2", "--output", "b.smt2").Expect(0);

        Assert.NotEqual(script, Sandbox.Read("b.smt2"));
        Assert.Equal(Verdicts(Replies("a.smt2")), Verdicts(Replies("b.smt2")));
        Assert.Equal(Replies("a.smt2").Order(), Replies("b.smt2").Order());

        static string[] Verdicts(string[] replies) => Array.FindAll(replies, reply => reply is "sat" or "unsat");
    }

    [Fact]
    public void A_model_of_a_copy_satisfies_the_original()
    {
        string file = Corpus.Find("sat/logistics/logistics.a.cnf");
        string found = Sandbox.Run(
            "sh", "-c", "tailcut shuffle --seed 9 \"$0\" | \"$1\" -q", file, Peer.Find("cadical")).Expect(10).Output;
        HashSet<string> model = [.. found.Split(' ', '\n')];

        string clauses = Regex.Replace(File.ReadAllText(file), "(?m)^[cp].*", "");
        Assert.All(Regex.Split(clauses, @"\s0\s").Where(clause => clause.Trim() != ""),
            clause => Assert.Contains(Regex.Matches(clause, @"\S+"), literal => model.Contains(literal.Value)));
    }

    [Theory]
    [InlineData("mps")]
    [InlineData("freemps")]
    [InlineData("lp")]
    public void Glpk_reads_the_same_model_from_a_copy(string format)
    {
        string glpk = Peer.Find("glpsol"), extension = format == "lp" ? "lp" : "mps";
        Sandbox.Run("sh", "-c", "gzip -dc \"$0\" | grep -v '^[*]' >source.mps", Corpus.Find("mip/rout.mps.gz"))
            .Expect(0);
        Sandbox.Run(glpk, "--check", "--freemps", "source.mps", $"--w{format}", $"a.{extension}").Expect(0);

        Sandbox.Tailcut("shuffle", "--seed", "3", $"a.{extension}", "--output", $"b.{extension}").Expect(0);

        Assert.NotEqual(Sandbox.Read($"a.{extension}"), Sandbox.Read($"b.{extension}"));
        Assert.Equal(Facts("a"), Facts("b"));

        // Every row, coefficient and bound by name, and whether each column is an integer.
        string[] Facts(string name)
        {
            Sandbox.Run(glpk, "--check", $"--{format}", $"{name}.{extension}", "--wfreemps", "facts").Expect(0);
            bool isInteger = false;
            return [.. Sandbox.Read("facts").Split('\n').SelectMany(FactsIn).Order()];

            IEnumerable<string> FactsIn(string line)
            {
                isInteger ^= line.Contains("'MARKER'", StringComparison.Ordinal);
                return line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
                {
                    [_, "'MARKER'", _] => [],
                    [var column, var row, var value, var next, var nextValue] =>
                        [$"{isInteger} {column} {row} {value}", $"{isInteger} {column} {next} {nextValue}"],
                    var words => [$"{isInteger} {string.Join(' ', words)}"],
                };
            }
        }
    }
}
