using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Sat.Cdcl;

public sealed class SatSolverTests
{
    [Fact]
    public void It_solves_under_assumptions_names_the_failed_ones_and_solves_again()
    {
        var solver = new SatSolver();
        int rain = solver.NewVariable(), wet = solver.NewVariable();
        int picnic = solver.NewVariable(), cake = solver.NewVariable();
        solver.AddClause(-rain, wet);
        solver.AddClause(-wet, -picnic);

        Assert.False(solver.Solve([cake, rain, picnic]).IsSatisfiable);
        Assert.Equal([rain, picnic], solver.FailedAssumptions.Order());

        solver.AddClause(picnic);
        Assert.False(solver.Solve().IsTrue(rain));
        Assert.Empty(solver.FailedAssumptions);

        solver.AddClause(wet);
        Assert.False(solver.Solve([cake]).IsSatisfiable);
        Assert.Empty(solver.FailedAssumptions);
    }

    [Fact]
    public void Opposed_assumptions_fail_together()
    {
        var solver = new SatSolver();
        Assert.False(solver.Solve([2, 1, 1, -1]).IsSatisfiable);
        Assert.Equal([-1, 1], solver.FailedAssumptions.Order());
        Assert.Equal(2, solver.Solve().VariableCount);
    }

    [Fact]
    public void Blocking_each_model_counts_them_all_while_variables_are_eliminated_and_restored()
    {
        var eager = new Tuning
        {
            PassesBeforeFirstRound = 0,
            PassesBetweenRounds = 0,
            EliminateInterval = 1,
            EliminateEffort = 100,
        };
        var solver = new SatSolver(FuzzCases.ToFormula(FuzzCases.Pigeons(5, extraPigeons: 0)), 1, eager);
        int models = 0;
        for (SatAnswer answer; (answer = solver.Solve()).IsSatisfiable; models++)
        {
            solver.AddClause([.. Enumerable.Range(1, 25).Where(answer.IsTrue).Select(variable => -variable)]);
        }

        Assert.Equal(120, models);
    }

    [Fact]
    public void A_budget_is_spent_exactly_and_the_next_call_goes_on()
    {
        var solver = new SatSolver(FuzzCases.Hard(180));
        int calls = 0;
        while (solver.TrySolve(100) is null)
        {
            Assert.Equal(100 * ++calls, solver.Conflicts);
        }

        Assert.InRange(calls, 5, 500);
    }

    [Fact]
    public void Progress_can_cancel_and_the_solver_stays_usable()
    {
        using var cancellation = new CancellationTokenSource();
        List<SatProgress> seen = [];
        var solver = new SatSolver
        {
            Progress = new Listener(progress =>
            {
                seen.Add(progress);
                if (seen.Count == 2)
                {
                    cancellation.Cancel();
                }
            }),
        };
        FuzzCases.Pigeons(12).ForEach(clause => solver.AddClause([-200, .. clause]));

        Assert.Throws<OperationCanceledException>(() => solver.Solve([200], cancellation.Token));
        Assert.Equal([1000, 2000], seen.Select(progress => progress.Conflicts));
        Assert.True(solver.Solve([-200]).IsSatisfiable);
    }

    [Fact]
    public void It_cannot_be_changed_from_its_own_progress()
    {
        SatSolver? solver = null;
        solver = new SatSolver(FuzzCases.Hard(350)) { Progress = new Listener(_ => solver!.AddClause(1)) };
        Assert.Throws<InvalidOperationException>(() => solver.Solve());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(int.MinValue)]
    [InlineData(Formula.MaxVariables + 1)]
    public void A_bad_literal_is_refused_and_changes_nothing(int literal)
    {
        var solver = new SatSolver();
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.AddClause(5, literal));
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Solve([literal]));
        Assert.Equal(0, solver.VariableCount);
        Assert.True(solver.Solve().IsSatisfiable);
    }

    [Fact]
    public void A_long_chain_of_equivalences_and_a_long_clause_need_no_deep_stack()
    {
        const int Length = 200_000;
        var solver = new SatSolver(null, 1, new Tuning { PassesBeforeFirstRound = 0 });
        for (int variable = 1; variable <= Length; variable++)
        {
            solver.AddClause(-variable, variable % Length + 1);
        }

        solver.AddClause([.. Enumerable.Range(1, Length).Select(variable => -variable)]);
        Assert.False(solver.Solve().IsTrue(Length / 2));
    }

    [Fact]
    public void The_search_allocates_only_while_its_tables_grow()
    {
        var engine = new Engine(1, Tuning.Default);
        engine.External.Load(FuzzCases.Hard(500), default);
        engine.Run(10_000, null, 0, default);
        void Search()
        {
            engine.Restart();
            engine.Run(50, null, 0, default);
        }

        Assert.InRange(Enumerable.Range(0, 100).Count(_ => Allocation.Of(Search) == 0), 85, 100);
    }

    private sealed class Listener(Action<SatProgress> listen) : IProgress<SatProgress>
    {
        public void Report(SatProgress value) => listen(value);
    }
}
