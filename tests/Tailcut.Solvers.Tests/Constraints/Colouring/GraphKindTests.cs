using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Tests.Constraints.Colouring;

public sealed class GraphKindTests
{
    [Theory]
    [InlineData(null, "3 colours, and at least 2 needed")]
    [InlineData(3, "3 colours")]
    [InlineData(2, null)]
    public void The_greedy_colouring_is_ready_before_the_search_is(int? colours, string? summary)
    {
        byte[] ring = [.. "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"u8];
        var file = new ProblemFile("ring.col", ".col", () => new MemoryStream(ring), Assert.Fail);
        SolveReport? early = null;
        var request = new ProblemRequest([file], Purpose.Solve) { Colours = colours, OnEarlyAnswer = it => early = it };
        request.Open().Dispose();
        Assert.Equal(summary, early?.Summary);
    }
}
