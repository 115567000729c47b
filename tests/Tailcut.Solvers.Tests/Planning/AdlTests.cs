using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Tests.Planning;

public sealed class AdlTests
{
    private const string Roads = """
        (define (domain roads) (:requirements :action-costs :fluents :domain-axioms)
          (:predicates (at ?x) (muddy ?x))
          (:functions (total-cost) - number (length ?x ?y) - number)
          (:action drive :parameters (?x ?y) :precondition (at ?x)
            :effect (and (not (at ?x)) (at ?y) (increase (total-cost) (length ?x ?y))
                         (when (muddy ?y) (increase (total-cost) 0.5)))))
        """;

    private const string Trip = """
        (define (problem trip) (:domain roads) (:objects a b c)
          (:init (at a) (muddy b) (= (length a b) 7) (= (length b c) 30) (= (total-cost) 100))
          (:goal (at c)) (:metric minimize (total-cost)))
        """;

    [Fact]
    public void A_plan_has_the_cost_of_its_actions_and_takes_none_whose_cost_has_no_value()
    {
        Plan plan = Restart.Run(new PlanSearch(PddlReaderTests.Read(Roads, Trip))).Value;
        Assert.Equal(("(drive a b) (drive b c)", 137.5m), (string.Join(' ', plan.Actions), plan.Cost));
    }

    [Fact]
    public void Random_problems_have_a_plan_exactly_if_a_search_of_their_states_finds_one()
    {
        int solvable = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            var task = new RandomAdl(new SeededRandom(seed));
            var search = new PlanSearch(PddlReaderTests.Read(task.Domain, task.Problem));
            if (task.ShortestPlan() is not { } length)
            {
                Assert.False(HasPlan(search, 6), $"seed {seed}");
                continue;
            }

            Assert.True(search.FewestSteps <= length, $"seed {seed}");
            Assert.True(HasPlan(search, length), $"seed {seed}");
            Assert.True(task.IsPlan(Restart.Run(search, new() { Seed = 1 }).Value.Actions), $"seed {seed}");
            solvable += length > 1 ? 1 : 0;
        }

        Assert.InRange(solvable, 100, 1400);
    }

    private static bool HasPlan(PlanSearch search, int steps) =>
        new SatSolver(search.FormulaAt(steps)).Solve().IsSatisfiable;
}
