namespace Tailcut.Records.Tests;

public sealed class ScoreStoreTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    private string Path => _sandbox.PathOf("history.db");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Version_1_moves_to_2_with_its_first_score_and_keeps_all_it_had()
    {
        Copy("version-1.db", "history.db");
        Copy("version-1.runs1", "history.db-pending/left.runs1");
        IReadOnlyList<PastRun> before;
        using (var history = new SqliteHistory(Path, Assert.Fail))
        {
            history.Add(ScoreSamples.Call, ScoreSamples.All[0]);
            before = history.Recall("family", CostUnit.Steps, 9);
            Assert.Equal((4, 1), (before.Count, Number("PRAGMA user_version")));
            Array.ForEach(ScoreSamples.All[1..], run => history.Add(ScoreSamples.Call, run));
        }

        using var again = new SqliteHistory(Path, Assert.Fail);
        Assert.Equal(2, Number("PRAGMA user_version"));
        Assert.Equal(before, again.Recall("family", CostUnit.Steps, 9));
        Assert.Equal("state", again.ReadState("family", CostUnit.Steps, "key"));
        Assert.Equal(ScoreSamples.Spelled, Recalled(again));
    }

    [Fact]
    public void Scores_wait_beside_a_locked_database()
    {
        using (Database holder = HistorySchema.Open(Path, TimeSpan.Zero))
        {
            holder.Execute("BEGIN IMMEDIATE");
            using var blocked = new SqliteHistory(Path, Assert.Fail);
            Array.ForEach(ScoreSamples.All, run => blocked.Add(ScoreSamples.Call, run));
        }

        using var next = new SqliteHistory(Path, Assert.Fail);
        Assert.Equal(ScoreSamples.Spelled, Recalled(next));
    }

    [Fact]
    public void The_stored_sample_of_version_2_has_its_scores_until_they_are_forgotten()
    {
        Copy("version-2.db", "history.db");
        Copy("version-2.runs2", "history.db-pending/left.runs2");
        using (var history = new SqliteHistory(Path, Assert.Fail))
        {
            Assert.Equal([.. ScoreSamples.Spelled, .. ScoreSamples.Spelled], Recalled(history));
        }

        using var store = new HistoryStore(Path, TimeSpan.Zero);
        Assert.True(store.HasScores("scored", CostUnit.Steps));
        Assert.False(store.HasScores("family", CostUnit.Steps));
        store.Forget("scored");
        Assert.Equal(0, Number("SELECT count(*) FROM scores"));
    }

    private static IEnumerable<string> Recalled(SqliteHistory history) =>
        history.Recall("scored", CostUnit.Steps, 99).Select(past => ScoreSamples.Spell(past.Run));

    private void Copy(string sample, string name) => _sandbox.Write(
        name, File.ReadAllBytes(Repository.Find($"tests/Tailcut.Records.Tests/History/Samples/{sample}")));

    private long? Number(string query)
    {
        using Database database = HistorySchema.Open(Path, TimeSpan.FromSeconds(10));
        return database.Query(query).Run();
    }
}
