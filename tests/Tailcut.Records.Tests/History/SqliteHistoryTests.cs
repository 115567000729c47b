namespace Tailcut.Records.Tests;

public sealed class SqliteHistoryTests : IDisposable
{
    private static readonly CallIdentity Call = new("family", "instance", "call", CostUnit.Steps);
    private static readonly Run Solved =
        new(3, Outcome.Solved) { Seed = 7, Attempt = 2, Limit = 4, Solver = "s", Reason = "solved" };

    private readonly Sandbox _sandbox = new();
    private readonly List<string> _warnings = [];

    private string File => _sandbox.PathOf("data/history.db");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Runs_and_states_outlive_the_process_and_stay_in_their_family_and_unit()
    {
        using (SqliteHistory history = Open())
        {
            Assert.False(Path.Exists(File));
            history.Add(Call, new Run(1, Outcome.CutOff));
            history.Add(Call, new Run(2, Outcome.Failed));
            history.Add(Call with { Id = "later" }, Solved);
            history.Add(Call with { Family = "other" }, Solved);
            history.Add(Call with { Unit = CostUnit.Seconds }, Solved);
            history.WriteState("family", CostUnit.Steps, "key", "old");
            history.WriteState("family", CostUnit.Steps, "key", "new");
        }

        using SqliteHistory again = Open();
        Assert.Equal([new(Call, new Run(2, Outcome.Failed)), new(Call with { Id = "later" }, Solved)],
            again.Recall("family", CostUnit.Steps, 2));
        Assert.Equal(3, again.Recall("family", CostUnit.Steps, 100).Count);
        Assert.Equal("new", again.ReadState("family", CostUnit.Steps, "key"));
        Assert.Null(again.ReadState("family", CostUnit.Seconds, "key"));
        Assert.Empty(_warnings);
    }

    /// <summary>
    /// Each version's sample was written by the release that brought it in, and is never written again.
    /// </summary>
    [Fact]
    public void A_stored_sample_of_every_version_opens_whole()
    {
        for (int version = 1; version <= HistorySchema.Version; version++)
        {
            string sample = Repository.Find($"tests/Tailcut.Records.Tests/History/Samples/version-{version}");
            string copy = _sandbox.Write($"{version}.db", System.IO.File.ReadAllBytes(sample + ".db"));
            string side = $".runs{version}";
            _sandbox.Write($"{version}.db-pending/left{side}", System.IO.File.ReadAllBytes(sample + side));
            using var history = new SqliteHistory(copy, _warnings.Add);
            Assert.Equal(
                [new(Call, new Run(1.5, Outcome.CutOff)), new(Call, new Run(0, Outcome.Failed)), new(Call, Solved),
                    new(Call with { Id = "killed" }, Solved)],
                history.Recall("family", CostUnit.Steps, 9));
            Assert.Equal("state", history.ReadState("family", CostUnit.Steps, "key"));
        }

        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_full_database_refuses_a_whole_batch_and_keeps_what_it_had()
    {
        using Database database = HistorySchema.Open(File, TimeSpan.Zero);
        database.Execute("INSERT INTO states VALUES (1, 'kept', ''); PRAGMA max_page_count = 1");
        Assert.Contains("full", Assert.Throws<DatabaseException>(() => database.InTransaction(() =>
        {
            database.Query("INSERT INTO states VALUES (1, 'small', '')").Run();
            database.Query("INSERT INTO states VALUES (1, 'large', ?1)", new string('x', 100_000)).Run();
        })).Message, StringComparison.Ordinal);
        Assert.Equal(1, database.Query("SELECT count(*) FROM states").Run());
    }

    [Fact]
    public void Many_writers_that_start_together_lose_nothing()
    {
        Thread[] writers = [.. Enumerable.Range(0, 12).Select(writer => new Thread(() =>
        {
            using SqliteHistory history = Open();
            for (int run = 1; run <= 2000; run++)
            {
                history.Add(Call with { Id = $"call {writer}" }, Solved with { Attempt = run });
            }
        }))];
        Array.ForEach(writers, writer => writer.Start());
        Array.ForEach(writers, writer => writer.Join());

        using SqliteHistory reader = Open();
        IReadOnlyList<PastRun> runs = reader.Recall("family", CostUnit.Steps, int.MaxValue);
        Assert.Empty(_warnings);
        Assert.Equal((24_000, 24_000), (runs.Count, runs.Distinct().Count()));
    }

    [Fact]
    public void Runs_wait_beside_a_locked_database_for_the_next_process()
    {
        using (Database holder = HistorySchema.Open(File, TimeSpan.Zero))
        {
            holder.Execute("BEGIN IMMEDIATE");
            using SqliteHistory blocked = Open();
            blocked.Add(Call, Solved);
        }

        string side = Assert.Single(Directory.GetFiles(File + "-pending"));
        System.IO.File.AppendAllText(side, "a torn record");
        System.IO.File.Copy(side, side.Replace(".runs2", "-again.runs2", StringComparison.Ordinal));

        using SqliteHistory next = Open();
        Assert.Equal([new(Call, Solved)], next.Recall("family", CostUnit.Steps, 9));
        Assert.Empty(Directory.GetFiles(File + "-pending"));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void What_was_stored_is_read_while_another_process_writes()
    {
        using SqliteHistory history = Open();
        history.Add(Call, Solved);
        history.WriteState("family", CostUnit.Steps, "key", "learned");
        using Database holder = HistorySchema.Open(File, TimeSpan.Zero);
        holder.Execute("BEGIN IMMEDIATE");
        history.Add(Call, new Run(1, Outcome.CutOff));

        Assert.Equal("learned", history.ReadState("family", CostUnit.Steps, "key"));
        Assert.Equal([new(Call, Solved)], history.Recall("family", CostUnit.Steps, 9));
    }

    [Fact]
    public void A_read_only_history_is_read_with_nothing_made_beside_it()
    {
        string path = _sandbox.PathOf("why? 100%25 #é/history.db");
        using (var history = new SqliteHistory(path))
        {
            history.Add(Call, Solved);
        }

        using Database database = Database.OpenUnchanging(path);
        Assert.Equal(1, database.Query("SELECT count(*) FROM runs").Run());
        Assert.Equal([path], Directory.GetFileSystemEntries(Path.GetDirectoryName(path)!));
        Assert.Throws<DatabaseException>(() => database.Execute("DELETE FROM runs"));
    }

    [Fact]
    public void Only_a_database_with_a_write_ahead_log_is_synced_less()
    {
        string copy = _sandbox.PathOf("copy.db");
        using Database database = HistorySchema.Open(File, TimeSpan.Zero);
        database.Query("VACUUM INTO ?1", copy).Run();
        using Database plain = HistorySchema.Open(copy, TimeSpan.Zero);

        Assert.Equal((1, 2), (database.Query("PRAGMA synchronous").Run(), plain.Query("PRAGMA synchronous").Run()));
    }

    /// <summary>Before 3.51.3, two processes that wrote and checkpointed at once could damage the file.</summary>
    [Fact]
    public void The_bundled_SQLite_is_safe_for_several_writers()
    {
        using Database database = HistorySchema.Open(File, TimeSpan.Zero);
        Assert.InRange(SQLitePCL.raw.sqlite3_libversion_number(), 3_051_003, int.MaxValue);
    }

    [Theory]
    [InlineData("garbage", "not a database")]
    [InlineData("truncated", "malformed")]
    [InlineData("newer", "newer Tailcut")]
    [InlineData("foreign", "other program")]
    [InlineData("foreign, with versions", "other program")]
    public void A_file_that_cannot_be_used_costs_one_warning_and_stays_as_it_is(string fault, string cause)
    {
        using (Database database = HistorySchema.Open(File, TimeSpan.Zero))
        {
            database.Execute(fault switch
            {
                "newer" => $"PRAGMA user_version = {HistorySchema.Version + 1}",
                "foreign" => "PRAGMA application_id = 5",
                "foreign, with versions" => "PRAGMA application_id = 0; PRAGMA user_version = 7",
                _ => "",
            });
        }

        byte[] before = System.IO.File.ReadAllBytes(File);
        before = fault switch { "garbage" => [.. before.Reverse()], "truncated" => before[..5000], _ => before };
        System.IO.File.WriteAllBytes(File, before);
        using (SqliteHistory history = Open())
        {
            Assert.Empty(history.Recall("family", CostUnit.Steps, 9));
            history.Add(Call, Solved);
            history.WriteState("family", CostUnit.Steps, "key", "state");
        }

        Assert.Contains(cause, Assert.Single(_warnings), StringComparison.Ordinal);
        Assert.Equal(before, System.IO.File.ReadAllBytes(File));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_costs_one_warning()
    {
        _sandbox.Write("data", "a file in the folder's place");
        using SqliteHistory history = Open();
        history.Add(Call, Solved);
        history.Add(Call, Solved);
        Assert.Single(_warnings);
    }

    [Theory]
    [InlineData(504, 0)]
    [InlineData(505, 1)]
    public void A_path_that_is_too_long_is_named_as_the_cause(int length, int warnings)
    {
        string folder = _sandbox.PathOf($"{new string('a', 150)}/{new string('b', 150)}/");
        using var history = new SqliteHistory(folder.PadRight(length, 'h'), _warnings.Add);
        history.Add(Call, Solved);

        Assert.Equal(warnings, _warnings.Count);
        Assert.All(_warnings, warning => Assert.Contains("504 bytes", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void A_device_is_no_place_for_it() =>
        Assert.Equal(
            (true, false), (HistorySchema.IsDevice("/dev/null"), HistorySchema.IsDevice("/dev/shm/history.db")));

    [Fact]
    public void Only_the_user_can_read_it()
    {
        using SqliteHistory history = Open();
        for (int run = 0; run < 100; run++)
        {
            history.Add(Call, Solved);
        }

        FileSystemInfo[] made = new DirectoryInfo(_sandbox.Folder).GetFileSystemInfos("*", SearchOption.AllDirectories);
        Assert.Contains(made, file => file.Name == "history.db-wal");
        Assert.All(made, file => Assert.Equal(0, (int)file.UnixFileMode & 0b111_111));
    }

    private SqliteHistory Open() => new(File, warning =>
    {
        lock (_warnings)
        {
            _warnings.Add(warning);
        }
    });
}
