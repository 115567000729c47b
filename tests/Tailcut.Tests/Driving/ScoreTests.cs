namespace Tailcut.Tests.Driving;

public sealed class ScoreTests
{
    private static readonly RestartOptions Counted = new() { Policy = Policy.None, CountSteps = true, Seed = 1 };

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 3)]
    public void A_function_call_keeps_the_earliest_answer_with_the_best_score(bool isMaximized, long winner)
    {
        ScoreGoal goal = isMaximized ? ScoreGoal.Maximize() : ScoreGoal.Minimize();

        RestartResult<string> result =
            Restart.Run(Scoring(5, 1, 8, 1, 8), Counted with { Objective = goal, KeepGoing = true, MaxAttempts = 5 });

        Assert.Equal(($"answer {winner}", null), (result.Value, result.IsTargetMet));
    }

    [Theory]
    [InlineData(8, true, 3)]
    [InlineData(9, false, 4)]
    public void A_target_ends_the_call_and_runs_short_of_it_are_failures(double target, bool isMet, long attempts)
    {
        var history = new MemoryHistory();

        RestartResult<string> result = Restart.Run(
            Scoring(5, 1, 8, 2),
            Counted with { Objective = ScoreGoal.Maximize(target), MaxAttempts = 4, History = history });

        Assert.Equal(("answer 3", isMet, attempts), (result.Value, result.IsTargetMet, result.Attempts));
        Assert.Equal(
            [(5, Outcome.Failed), (1, Outcome.Failed), (8, isMet ? Outcome.Solved : Outcome.Failed)],
            history.Recall("default", CostUnit.Steps, 9).Take(3).Select(past => (past.Run.Score, past.Run.Outcome)));
    }

    private static Func<Attempt, CancellationToken, string?> Scoring(params double[] scores) => (attempt, _) =>
    {
        attempt.Score = scores[attempt.Number - 1];
        return $"answer {attempt.Number}";
    };
}
