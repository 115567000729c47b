using Tailcut.Solvers.Collections;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Sat.Cdcl;

public sealed class TheoryTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_constraint_with_reasons_on_demand_agrees_with_its_clauses(bool isLate)
    {
        (int forced, int explained, int models) = (0, 0, 0);
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new SeededRandom(seed);
            const int Counted = 12;
            int limit = 2 + random.Next(4);
            List<int[]> clauses = [.. Enumerable.Range(0, 150).Select(_ => FuzzCases.Clause(random, 40, 3))];
            var theory = new AtMost(limit, Counted, isLate);
            var solver = new SatSolver(FuzzCases.ToFormula(clauses), seed, FuzzCases.Tuning(random), theory);
            Enumerable.Range(0, Counted).ToList().ForEach(solver.Engine.External.Freeze);
            int[] assumptions = FuzzCases.Clause(random, 40, random.Next(3));

            SatAnswer answer = solver.Solve(assumptions);

            clauses.AddRange(
                from subset in Enumerable.Range(0, 1 << Counted)
                where int.PopCount(subset) == limit + 1
                select Enumerable.Range(0, Counted).Where(bit => (subset >> bit) % 2 == 1).Select(bit => -(bit + 1))
                    .ToArray());
            if (answer.IsSatisfiable)
            {
                Assert.True(clauses.TrueForAll(clause => clause.Any(answer.IsTrue)));
                models++;
            }
            else
            {
                Refutations.AssertRefuted(
                    [.. clauses, .. solver.FailedAssumptions.Select(literal => new[] { literal })]);
            }

            (forced, explained) = (forced + theory.Forced, explained + theory.Explained);
        }

        Assert.InRange(models, 20, 130);
        Assert.True(isLate || (explained > 0 && explained < forced), $"{explained} reasons for {forced} literals");
    }

    /// <summary>
    /// At most so many of the first variables are true. A late one looks only once they all have values.
    /// </summary>
    private sealed class AtMost(int limit, int variables, bool isLate) : ITheory
    {
        private readonly List<Lit> _seen = [];

        public int Forced { get; private set; }

        public int Explained { get; private set; }

        private IEnumerable<Lit> True => _seen.Where(lit => lit.Sign > 0 && lit.Var < variables);

        public bool Propagate(Trail trail, int unchanged, Vec<Lit> conflict)
        {
            _seen.RemoveRange(unchanged, _seen.Count - unchanged);
            _seen.AddRange(trail.Slice(unchanged, trail.Count));
            Lit[] open = [.. Enumerable.Range(0, variables).Select(Lit.Positive).Where(lit => trail.Values[lit] == 0)];
            if (isLate && open.Length > 0)
            {
                return true;
            }

            if (True.Count() > limit)
            {
                conflict.AddRange([.. True.Take(limit + 1).Select(lit => ~lit)]);
                return false;
            }

            foreach (Lit lit in True.Count() == limit ? open : [])
            {
                trail.Assign(~lit, Cause.Theory, limit);
                _seen.Add(~lit);
                Forced++;
            }

            return true;
        }

        public void Explain(Lit forced, int reason, Vec<Lit> lits)
        {
            Explained++;
            lits.AddRange([.. True.Take(reason).Select(lit => ~lit)]);
        }
    }
}
