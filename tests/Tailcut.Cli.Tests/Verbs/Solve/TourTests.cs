using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Solve;

public sealed class TourTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    [Fact]
    public void The_optimal_tour_is_printed_as_TSPLIB_asks()
    {
        _sandbox.Write("box.tsp",
            "NAME: box\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 4\n");
        Assert.Matches(
            "^NAME : box.tour\nCOMMENT : optimal tour of length 14\nTYPE : TOUR\nDIMENSION : 4\n"
            + "TOUR_SECTION\n1\n(3\n2\n4|4\n2\n3)\n-1\nEOF\n$",
            _sandbox.Tailcut("solve", "box.tsp").Expect(0).Output);
    }

    [Fact]
    public void Two_jobs_prove_what_one_does()
    {
        Generate(70);
        JsonElement one = Json(), two = Json("--jobs", "2");
        Assert.Equal(("solved", 0.0), (two.GetProperty("status").GetString(), two.GetProperty("gap").GetDouble()));
        Assert.Equal(one.GetProperty("length").GetInt64(), two.GetProperty("lower_bound").GetInt64());
    }

    [Theory]
    [InlineData(600)]
    [InlineData(10_000)]
    public void A_timeout_gives_the_best_tour_and_the_gap(int cities)
    {
        Generate(cities);
        JsonElement result = Json("--timeout", "5s");
        (double length, double bound) =
            (result.GetProperty("length").GetInt64(), result.GetProperty("lower_bound").GetInt64());
        Assert.Equal("timeout", result.GetProperty("status").GetString());
        Assert.Equal(Enumerable.Range(1, cities),
            result.GetProperty("tour").EnumerateArray().Select(city => city.GetInt32()).Order());
        Assert.InRange(bound, length / 2, length - 1);
        Assert.Equal(1 - (bound / length), result.GetProperty("gap").GetDouble(), 1e-9);
    }

    [Fact]
    public void Ctrl_C_prints_the_best_tour_and_the_gap()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "sends a POSIX signal");
        Generate(600);

        // A test run in the background has SIGINT ignored, and would pass that on.
        using Testing.Running running = _sandbox.Start(
            "env", "--default-signal", Sandbox.TailcutPath, "solve", "f.tsp");
        TimeSpan Worked()
        {
            running.Process.Refresh();
            return running.Process.TotalProcessorTime;
        }

        Assert.True(SpinWait.SpinUntil(() => Worked() > TimeSpan.FromSeconds(1.5), _sandbox.Patience));
        _sandbox.Run("sh", "-c", $"kill -INT {running.Process.Id}").Expect(0);
        Finished finished = running.Finish().Expect(130);
        Assert.Matches(@"best tour \d+, lower bound \d+, gap \d+\.\d\d %\n(.*\n){3}(\d+\n){600}-1\nEOF",
            finished.Output);
        Assert.Contains("gap", finished.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_input_gets_one_line_and_no_tour()
    {
        _sandbox.Write("f.atsp", "NAME: f\nTYPE: ATSP\n");
        Finished finished = _sandbox.Tailcut("solve", "f.atsp").Expect(2);
        Assert.Matches("^.*f.atsp:2: .*Only symmetric.*\n$", finished.Error);
        Assert.Empty(finished.Output);
    }

    [Fact]
    public void A_seed_repeats_a_sample_of_proofs()
    {
        Generate(70);
        string Sample() =>
            _sandbox.Tailcut("sample", "f.tsp", "--runs", "3", "--seed", "1", "--no-history").Expect(0).Output;
        string log = Sample();
        Assert.Equal(3, log.Split('\n').Count(line => line.Contains(",backtracks,solved,", StringComparison.Ordinal)));
        Assert.Equal(log, Sample());
    }

    public void Dispose() => _sandbox.Dispose();

    private void Generate(int cities) =>
        _sandbox.Tailcut("generate", "tsp", "--cities", $"{cities}", "--seed", "1", "--output", "f.tsp").Expect(0);

    private JsonElement Json(params string[] flags) =>
        JsonElement.Parse(_sandbox.Tailcut(["solve", "f.tsp", "--json", "-", .. flags]).Expect(0).Output);
}
