using Microsoft.Extensions.Time.Testing;
using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Tests.Constraints.Checking;
using Tailcut.Solvers.Tests.Constraints.Engine;

namespace Tailcut.Solvers.Tests.Constraints.Modelling;

public class ModelTests
{
    private static readonly int[] Values = [-2, -1, 0, 1, 2, 3];

    private static readonly Dictionary<string, (Stating, Func<int, int, int, bool>)> Cases =
        new()
        {
            ["sum"] = ((m, x, y, z) => m.Require((2 * x) - (y - x) > -z + 1), (x, y, z) => (3 * x) - y > -z + 1),
            ["not"] = ((m, x, y, z) => m.Require(!(x + y <= z)), (x, y, z) => x + y > z),
            ["when"] = ((m, x, y, z) => m.Require(x != y, when: z >= 1), (x, y, z) => x != y || z < 1),
            ["any"] = ((m, x, y, z) => m.RequireAny(x < y, !m.Holds(z == 0)), (x, y, z) => x < y || z != 0),
            ["and-or"] = (
                (m, x, y, z) => m.Require(!(x < y & (y != 0 | z == 1)) | (z > 0 & x == 0), when: x != 1 | y > z),
                (x, y, z) => !(x < y && (y != 0 || z == 1)) || (z > 0 && x == 0) || !(x != 1 || y > z)),
            ["when-all"] = (
                (m, x, y, z) => m.Require(x == 1 & y < 2, when: [z > 0, !m.Holds(y == 0)]),
                (x, y, z) => (x == 1 && y < 2) || z <= 0 || y == 0),
            ["rule-sums"] = (
                (m, x, y, z) => m.Require(x + !m.Holds(y > 0) + (2 * (y < z & z < 2)) == 2),
                (x, y, z) => x + (y > 0 ? 0 : 1) + (y < z && z < 2 ? 2 : 0) == 2),
            ["zip"] = (
                (m, x, y, z) => m.Disjunctive(((IntVar[])[x, y]).Zip([2, 1])), (x, y, z) => x + 2 <= y || y + 1 <= x),
            ["optional"] = (
                (m, x, y, z) => m.Disjunctive(m.NewInterval(x, 2, when: z > 0), m.NewInterval(y, 1)),
                (x, y, z) => z <= 0 || x + 2 <= y || y + 1 <= x),
            ["optional-load"] = (
                (m, x, y, z) => m.Cumulative(3, (m.NewInterval(x, z, when: z > 0), 2), (m.NewInterval(y, 1), 2)),
                (x, y, z) => z <= 0 || x + z <= y || y + 1 <= x),
            ["rectangles"] = (
                (m, x, y, z) => m.Disjoint(
                    (m.NewInterval(x, 2), m.NewInterval(y, 1, when: z != 0)),
                    (m.NewInterval(z, 1), m.NewInterval(0, 2))),
                (x, y, z) => z == 0 || x + 2 <= z || z + 1 <= x || y < 0 || y >= 2),
            ["subcircuit"] = (
                (m, x, y, z) => m.Subcircuit([x, y, z]), (x, y, z) =>
                    ((int[])[x, y, z]).Order().SequenceEqual([0, 1, 2])),
            ["count"] = (
                (m, x, y, z) => m.Require(m.Holds(x > 0) + m.Holds(!m.Holds(y > 0)) == z),
                (x, y, z) => (x > 0 ? 1 : 0) + (y > 0 ? 0 : 1) == z),
            ["product"] = ((m, x, y, z) => m.Require(m.Product(x, y + 1) == z), (x, y, z) => x * (y + 1) == z),
            ["quotient"] = ((m, x, y, z) => m.Require(m.Quotient(x, y) == z), (x, y, z) => y != 0 && x / y == z),
            ["remainder"] = ((m, x, y, z) => m.Require(m.Remainder(x, y) == z), (x, y, z) => y != 0 && x % y == z),
            ["abs"] = ((m, x, y, z) => m.Require(m.Abs(x - y) == z), (x, y, z) => Math.Abs(x - y) == z),
            ["extremes"] = (
                (m, x, y, z) => m.Require(m.Max(x, y) == m.Min(z, 2)), (x, y, z) => Math.Max(x, y) == Math.Min(z, 2)),
            ["element"] = (
                (m, x, y, z) => m.Require(m.Element([y, 2], x) == z),
                (x, y, z) => (x, z) == (0, y) || (x, z) == (1, 2)),
            ["lookup"] = (
                (m, x, y, _) => m.Require(m.Element([3, 1], x) == y), (x, y, _) => (x, y) is (0, 3) or (1, 1)),
            ["different"] = (
                (m, x, y, z) => m.AllDifferent(x, y + 1, z), (x, y, z) => x != y + 1 && x != z && y + 1 != z),
            ["table"] = ((m, x, y, _) => m.Table([x, y], [[1, 2], [0, 9]]), (x, y, _) => (x, y) == (1, 2)),
            ["cardinality"] = (
                (m, x, y, z) => m.Cardinality([x, y], (1, z)), (x, y, z) => (x == 1 ? 1 : 0) + (y == 1 ? 1 : 0) == z),
            ["inverse"] = ((m, x, y, z) => m.Inverse([x, y, z], [1, 2, 0]), (x, y, z) => (x, y, z) == (2, 0, 1)),
            ["circuit"] = ((m, x, y, z) => m.Circuit([x, y, z]), (x, y, z) => (x, y, z) is (1, 2, 0) or (2, 0, 1)),
            ["regular"] = (
                (m, x, y, z) => m.Regular([x, y, z], new[,] { { 0, 1 }, { 0, -1 } }, [0]),
                (x, y, z) => (x, y, z) is (0, 0, 0) or (1, 0, 0) or (0, 1, 0)),
            ["disjunctive"] = (
                (m, x, y, _) => m.Disjunctive((x, 2), (y, 1)), (x, y, _) => x + 2 <= y || y + 1 <= x),
            ["cumulative"] = (
                (m, x, y, z) => m.Cumulative(z, (x, 1, 2), (y, 1, 1)), (x, y, z) => z >= (x == y ? 3 : 2)),
        };

    private delegate void Stating(Model model, IntVar x, IntVar y, IntVar z);

    public static TheoryData<string> Names { get; } = [.. Cases.Keys];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_method_means_what_plain_code_says(string name)
    {
        (Stating state, Func<int, int, int, bool> holds) = Cases[name];
        var model = new Model();
        IntVar[] vars = [model.NewInt(Values), model.NewInt(-2, 3), model.NewInt(-2, 3)];
        state(model, vars[0], vars[1], vars[2]);
        List<int[]> found = [];
        ModelResult result = model.Solve(
            options: new() { MaxSolutions = long.MaxValue },
            onSolution: solution => found.Add(Array.ConvertAll(vars, x => solution[x])),
            cancellation: Token);
        Assert.True(result.IsComplete);
        Assert.Equal(
            Solving.Sorted(BruteForce.Assignments([Values, Values, Values]).Where(it => holds(it[0], it[1], it[2]))),
            Solving.Sorted(found));
    }

    [Fact]
    public async Task A_model_can_be_added_to_and_solved_again()
    {
        var model = new Model();
        BoolVar[] takes = [model.NewBool(), model.NewBool(), model.NewBool()];
        IntExpr worth = (6 * takes[0]) + (5 * takes[1]) + (4 * takes[2]);
        model.Require((4 * takes[0]) + (3 * takes[1]) + (2 * takes[2]) <= 6);
        model.Maximize(worth);
        Assert.Equal(10, (await model.SolveAsync(cancellation: Token)).Solution![worth]);
        model.Require(!takes[0]);
        Assert.Equal(9, (await model.SolveAsync(cancellation: Token)).Solution![worth]);
        model.Require(takes[0]);
        Assert.True(await model.SolveAsync(cancellation: Token) is { Solution: null, IsComplete: true });
    }

    [Fact]
    public void Cancelling_keeps_the_best_so_far_and_throws_with_none()
    {
        var model = new Model();
        IntVar[] marks = [.. Enumerable.Range(0, 16).Select(_ => model.NewInt(0, 1000))];
        model.AllDifferent(marks.SelectMany((mark, place) => marks[..place].Select(earlier => mark - earlier)));
        model.Minimize(model.Max(marks));
        using var stop = new CancellationTokenSource();
        ModelResult result = model.Solve(onSolution: _ => stop.Cancel(), cancellation: stop.Token);
        Assert.True(result is { Solution: not null, IsComplete: false });
        Assert.ThrowsAny<OperationCanceledException>(() => model.Solve(cancellation: stop.Token));
    }

    [Theory]
    [InlineData(5000, false)]
    [InlineData(3_600_000, true)]
    [InlineData(Timeout.Infinite, true)]
    public void Preparing_counts_against_the_timeout(int milliseconds, bool isSolved)
    {
        var model = new Model();
        model.NewInt(0, 9);
        var restarts = new RestartOptions
        {
            Timeout = TimeSpan.FromMilliseconds(milliseconds),
            Clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(6) },
        };
        Assert.Equal(isSolved, model.Solve(restarts, cancellation: Token).Solution is not null);
    }

    [Fact]
    public void A_long_chain_of_sums_needs_no_deep_stack()
    {
        var model = new Model();
        IntVar x = model.NewInt(0, 9);
        model.Require(Enumerable.Range(0, 200_000).Aggregate((IntExpr)0, (sum, _) => sum + x) == 600_000);
        Assert.Equal(3, model.Solve(cancellation: Token).Solution![x]);
    }

    [Fact]
    public void Overflow_and_a_foreign_variable_are_refused()
    {
        var model = new Model();
        IntVar x = model.NewInt(0, 100_000);
        Assert.Throws<OverflowException>(() => model.Product(x, x));
        Assert.Throws<OverflowException>(() => model.Require(long.MaxValue * (2 * x) == 0));
        Assert.Throws<ArgumentException>(() => model.Require(x == new Model().NewInt(0, 1)));
    }
}
