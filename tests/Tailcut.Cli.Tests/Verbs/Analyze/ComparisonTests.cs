using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Tailcut.Cli.Tests.Verbs.Analyze;

public sealed class ComparisonTests : IDisposable
{
    // With a limit of 100, x has a PAR2 of (1 + 2 + 200 + 200 + 200) / 5, and y of (3 + 200 + 4 + 5 + 200) / 5.
    private const string Competition = """
        instance,solver,time,status
        a,x,1,ok
        b,x,2,ok
        c,x,100,timeout
        d,x,7,crash
        e,x,100,timeout
        f,x,1,ok
        a,y,3,ok
        b,y,100,timeout
        c,y,4,ok
        d,y,5,ok
        e,y,100,timeout
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_figures_are_those_of_a_competition()
    {
        _sandbox.Write("runs.csv", Competition);

        JsonElement result = _sandbox.Analyze("runs.csv").GetProperty("comparison");

        JsonElement solvers = result.GetProperty("solvers");
        Assert.Equal([5, 1, 100], Numbers(result, "instances", "left_out", "limit"));
        Assert.Equal(["y", "x"], solvers.EnumerateArray().Select(one => one.GetProperty("solver").GetString()));
        Assert.Equal([3, 82.4, 2, 78.2], Numbers(solvers[0], "solved", "par2", "solved_alone", "contribution"));
        Assert.Equal([2, 120.6, 1, 40], Numbers(solvers[1], "solved", "par2", "solved_alone", "contribution"));
        Assert.Equal([4, 42.4], Numbers(result.GetProperty("virtual_best"), "solved", "par2"));
        Assert.False(result.GetProperty("lead_is_clear").GetBoolean());
    }

    [Fact]
    public void A_portfolio_beats_solvers_that_complement_each_other()
    {
        _sandbox.Write("runs.csv", Logs.TwoSolvers("x", "y"));

        JsonElement result = _sandbox.Analyze("runs.csv").GetProperty("comparison");

        double[] portfolio = Numbers(result.GetProperty("portfolio"), "solved", "par2");
        Assert.InRange(portfolio[0], 36, 40);
        Assert.InRange(portfolio[1], Numbers(result.GetProperty("virtual_best"), "par2")[0], 30);
        Assert.InRange(Numbers(result.GetProperty("solvers")[0], "par2_low")[0], 50, 110);
    }

    [Fact]
    public void Each_plot_can_be_saved_and_instances_are_counted_once()
    {
        _sandbox.Write("runs.csv", Logs.TwoSolvers("<b>&x", "y"));

        _sandbox.Tailcut("analyze", "runs.csv", "--svg", "plots", "--html", "report.html").Expect(0);

        Assert.All(["cactus", "scatter", "distributions"], name =>
        {
            Assert.Contains("<b>&x", XDocument.Load(_sandbox.PathOf($"plots/{name}.svg")).Root!.Value);
            Assert.DoesNotContain("var(", _sandbox.Read($"plots/{name}.svg"));
            Assert.Contains($"download=\"{name}.svg\"", _sandbox.Read("report.html"));
        });
        Assert.DoesNotMatch("80 instances|<b>&", _sandbox.Read("report.html"));
    }

    [Theory]
    [InlineData("a,x,0,ok\na,y,0,ok")]
    [InlineData("a,x,5,timeout\na,y,5,timeout")]
    [InlineData("a,x,1,ok\nb,y,2,ok")]
    [InlineData("a,x,1,ok\na,y,1,ok")]
    [InlineData("a,x,1e-300,ok\na,,1e300,ok\na,z,1,crash")]
    public void Odd_runs_give_no_nonsense(string rows)
    {
        _sandbox.Write("runs.csv", $"instance,solver,time,status\n{rows}\n");

        Finished report = _sandbox.Tailcut("analyze", "runs.csv", "--html", "r.html", "--json", "r.json").Expect(0);

        string page = Regex.Replace(_sandbox.Read("r.html"), "base64,[^\"]*", "");
        Assert.DoesNotMatch("NaN|Infinity|∞", report.Output + page + _sandbox.Read("r.json"));
    }

    private static double[] Numbers(JsonElement parent, params string[] names) =>
        Array.ConvertAll(names, name => Math.Round(parent.GetProperty(name).GetDouble(), 6));
}
