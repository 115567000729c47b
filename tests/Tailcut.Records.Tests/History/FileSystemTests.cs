namespace Tailcut.Records.Tests.History;

public sealed class FileSystemTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_kind_that_is_not_known_counts_as_shared()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux's file systems");
        Assert.True(FileSystems.IsLocal(_sandbox.PathOf("not/yet/there")));
        Assert.EndsWith($"history-{Environment.MachineName}.db", DataFolder.HistoryIn("/proc/self"));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public void Only_a_local_history_has_a_write_ahead_log(bool wasLocal, bool isLocal)
    {
        foreach (bool local in (bool[])[wasLocal, isLocal])
        {
            using Database database =
                HistorySchema.Open(_sandbox.PathOf("history.db"), TimeSpan.FromSeconds(10), _ => local);
            Assert.Equal(local, database.HasWriteAheadLog);
            Assert.Equal(0, database.Query("SELECT count(*) FROM runs").Run());
        }
    }
}
