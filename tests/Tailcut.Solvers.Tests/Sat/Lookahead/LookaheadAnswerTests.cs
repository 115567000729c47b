using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead.Dense;
using Tailcut.Solvers.Sat.Lookahead.Simplifying;

namespace Tailcut.Solvers.Tests.Sat.Lookahead;

/// <summary>Both probers, with and without the simplifier, which would settle most small formulas alone.</summary>
public class LookaheadAnswerTests
{
    private static readonly LookaheadOptions[] Rules =
        [new(), new() { IsDeterministic = true }, new() { Noise = 0 }, new() { Noise = 100 },
            new() { NoiseRank = 0.4 }];

    [Fact]
    public void Agrees_with_brute_force()
    {
        var random = new SeededRandom(1);
        int satisfiable = 0;
        for (int round = 0; round < 1500; round++)
        {
            Formula formula = Untidy(random, shortest: round % 5);
            bool expected = Enumerable.Range(0, 1 << formula.VariableCount).Any(bits => Holds(formula, bits));
            AssertEveryWay(formula, expected, Rules[random.Next(Rules.Length)]);
            satisfiable += expected ? 1 : 0;
        }

        Assert.InRange(satisfiable, 400, 1100);
    }

    [Theory]
    [InlineData(3, 150, 640, 0)]
    [InlineData(3, 330, 720, 240)]
    [InlineData(4, 45, 450, 0)]
    [InlineData(7, 18, 1560, 0)]
    public void Agrees_with_cadical_near_the_threshold(int k, int variables, int clauses, int binaries)
    {
        string cadical = Peer.Find("cadical");
        using var sandbox = new Sandbox();
        HashSet<bool> answers = [];
        for (int seed = 0; seed < 16; seed++)
        {
            Formula formula = Join(
                Formulas.RandomKSat(k, variables, clauses, seed), Formulas.RandomKSat(2, variables, binaries, ~seed));
            bool expected = sandbox.Run(cadical, "-q", sandbox.Write("f.cnf", DimacsTests.Written(formula)))
                .ExitCode == 10;
            AssertEveryWay(formula, expected, Rules[seed % 3]);
            answers.Add(expected);
        }

        Assert.Equal(2, answers.Count);
    }

    [Theory]
    [InlineData("aim/")]
    [InlineData("flat200/")]
    [InlineData("parity/")]
    [InlineData("logistics/")]
    [InlineData("blocksworld/")]
    [InlineData("ssa/ssa7")]
    [InlineData("qg/qg4")]
    [InlineData("hole/hole7")]
    [InlineData("uf250/uf250-01")]
    [InlineData("uuf250/uuf250-02")]
    public void Gives_the_known_answers_of_the_corpus(string prefix)
    {
        string[][] rows = [.. File.ReadLines(Corpus.Find("sat/ANSWERS.tsv")).Select(line => line.Split('\t'))
            .Where(row => row[0].StartsWith(prefix, StringComparison.Ordinal)
                && row[0].EndsWith(".cnf", StringComparison.Ordinal))];
        Assert.NotEmpty(rows);
        foreach (string[] row in rows)
        {
            using FileStream file = File.OpenRead(Corpus.Find($"sat/{row[0]}"));
            var search = new LookaheadSearch(Dimacs.Read(file, row[0]));
            Assert.Equal(row[3] == "SAT", Restart.Run(search, new() { Seed = 1, MaxCost = 1e6 }).Value.IsSatisfiable);
        }
    }

    [Fact]
    public void A_path_may_be_thousands_of_branches_deep_on_a_small_stack()
    {
        var builder = new FormulaBuilder();
        for (int pair = 0; pair < 3000; pair++)
        {
            (int a, int b) = (builder.NewVariable(), builder.NewVariable());
            builder.AddClause(a, b).AddClause(-a, -b);
        }

        SatAnswer? answer = null;
        var thread = new Thread(() => answer = Solve(new LookaheadSearch(builder.Build())), maxStackSize: 256 << 10);
        thread.Start();
        thread.Join();
        Assert.True(ModelChecker.Satisfies(builder.Build(), answer!));
    }

    [Fact]
    public void A_clause_may_have_any_length()
    {
        int[] all = [.. Enumerable.Range(1, 20_000)];
        FormulaBuilder builder = new FormulaBuilder().AddClause(all).AddClause([.. all.Select(variable => -variable)]);
        AssertEveryWay(builder.Build(), true, new());
        AssertEveryWay(Formulas.Pigeonhole(7), false, new());
    }

    [Fact]
    public void Resolvents_are_short_and_replace_what_they_subsume()
    {
        Formula formula = new FormulaBuilder().AddClause(1, 2, 3).AddClause(-1, 2, 4)
            .AddClause(5, 6, 7).AddClause(-5, 6, 7).AddClause(-3, 8, 9).Build();
        Assert.Equal(
            "p cnf 9 5\n1 2 3 0\n-1 2 4 0\n-3 8 9 0\n2 3 4 0\n6 7 0\n",
            DimacsTests.Written(Resolvents.AddTo(formula)!));
    }

    private static void AssertEveryWay(Formula formula, bool isSatisfiable, LookaheadOptions options)
    {
        foreach (Func<Formula, Reduction> simplify in (Func<Formula, Reduction>[])[Reduction.Of, Preprocessor.Simplify])
        {
            foreach (Func<Formula, bool> isDense in (Func<Formula, bool>[])[DenseProber.Fits, _ => false])
            {
                SatAnswer answer = Solve(new LookaheadSearch(formula, options, simplify, isDense));
                Assert.Equal(isSatisfiable, answer.IsSatisfiable);
                Assert.Equal(isSatisfiable, formula.IsSatisfiedBy(answer));
            }
        }
    }

    private static SatAnswer Solve(LookaheadSearch search) =>
        Restart.Run(search, new() { Policy = Policy.Geometric(1, 8), Seed = 7 }).Value;

    // With repeated literals, tautologies, unused variables and, rarely, an empty clause.
    private static Formula Untidy(SeededRandom random, int shortest)
    {
        int variables = 5 + random.Next(7);
        var builder = new FormulaBuilder(variables + random.Next(2));
        for (int count = random.Next(variables << (shortest + 2)); count > 0; count--)
        {
            int[] pool = [.. Enumerable.Range(1, variables).Select(
                variable => random.NextBool() ? variable : -variable)];
            random.Shuffle<int>(pool);
            int[] clause =
                pool[..Math.Min(variables, shortest + random.Next(3) + (shortest == 0 && random.Next(9) > 0 ? 1 : 0))];
            builder.AddClause(clause.Length > 0 && random.Next(10) == 0
                ? [.. clause, random.NextBool() ? clause[0] : -clause[0]]
                : clause);
        }

        return builder.Build();
    }

    private static bool Holds(Formula formula, int bits)
    {
        for (int clause = 0; clause < formula.ClauseCount; clause++)
        {
            bool isTrue = false;
            foreach (int literal in formula[clause])
            {
                isTrue |= ((bits >> (Math.Abs(literal) - 1)) & 1) == (literal > 0 ? 1 : 0);
            }

            if (!isTrue)
            {
                return false;
            }
        }

        return true;
    }

    private static Formula Join(params Formula[] parts)
    {
        var builder = new FormulaBuilder();
        foreach (Formula part in parts)
        {
            for (int clause = 0; clause < part.ClauseCount; clause++)
            {
                builder.AddClause(part[clause]);
            }
        }

        return builder.Build();
    }
}
