namespace Tailcut.Records;

/// <summary>What a history holds of one family in one unit.</summary>
internal sealed record FamilySummary(
    string Name, CostUnit Unit, long Instances, long Calls, long Runs, long Solved, DateTimeOffset LastUsed);

/// <summary>
/// The history's queries. Unlike <see cref="SqliteHistory"/>, it throws <see cref="IOException"/> for any fault.
/// </summary>
internal sealed class HistoryStore : IDisposable
{
    private const string FamilyId = "SELECT id FROM families WHERE name = ?1 AND unit = ?2";
    private const string FamilyCalls = $"SELECT id FROM calls WHERE family = ({FamilyId})";
    private const string FamilyRuns = $"""
        SELECT calls.id, name, instance, cost, outcome, cutoff, seed, attempt, solver, reason, time
        FROM calls JOIN runs ON call = calls.id WHERE family = ({FamilyId})
        """;

    private readonly Database _database;
    private readonly FeatureStore _features;
    private readonly ScoreStore _scores;

    /// <summary>Opens or makes the file, and takes in the runs that killed processes left beside it.</summary>
    public HistoryStore(string path, TimeSpan patience)
    {
        _database = HistorySchema.Open(path, patience);
        _features = new FeatureStore(_database);
        _scores = new ScoreStore(_database);
        try
        {
            SideFile.Recover(path, Add);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // They stay where they are, for a process that can write.
        }
    }

    public void Wait(TimeSpan patience) => _database.Wait(patience);

    public void Add(List<TimedRun> runs) => _database.InTransaction(() =>
    {
        // Looked up in each transaction, since another process may have forgotten the family meanwhile.
        (CallIdentity? Call, long Id) last = default;
        _features.Refresh();
        foreach ((CallIdentity call, Run run, long time) in runs)
        {
            last = call == last.Call ? last : (call, IdOf(call));
            double? limit = double.IsFinite(run.Limit) ? run.Limit : null;
            _database.Query(
                "INSERT OR IGNORE INTO runs VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
                last.Id, time, run.Cost, (long)run.Outcome, limit, (long)run.Seed, run.Attempt, run.Solver, run.Reason)
                .Run();
            if (run.Features is { } features)
            {
                _features.Add(last.Id, time, features);
            }

            if (run.Scored is { } scored)
            {
                _scores.Add(last.Id, time, scored);
            }
        }
    });

    /// <summary>A family's runs, call by call.</summary>
    public IEnumerable<PastRun> Runs(string family, CostUnit unit, bool newestFirst = false, bool withFeatures = true)
    {
        withFeatures = withFeatures && _features.Exists;
        bool withScores = HasScores(family, unit);
        string order = newestFirst ? "calls.id DESC, time DESC" : "calls.id, time";
        using Database.Statement row = _database.Query($"{FamilyRuns} ORDER BY {order}", family, unit.Name);
        (long Id, CallIdentity? Identity) call = default;
        while (row.Next())
        {
            if (call.Identity is null || call.Id != row.Whole(0))
            {
                call = (row.Whole(0), new CallIdentity(family, row.Text(2) ?? "", row.Text(1) ?? "", unit));
            }

            var run = new Run(row.Real(3) ?? double.NaN, (Outcome)row.Whole(4))
            {
                Limit = row.Real(5) ?? double.PositiveInfinity,
                Seed = (int)row.Whole(6),
                Attempt = row.Whole(7),
                Solver = row.Text(8),
                Reason = row.Text(9),
                Features = withFeatures ? _features.Of(call.Id, row.Whole(10)) : null,
                Scored = withScores ? _scores.Of(call.Id, row.Whole(10)) : null,
            };
            if (run.Cost >= 0 && double.IsFinite(run.Cost) && run.Outcome is >= Outcome.Solved and <= Outcome.Failed)
            {
                yield return new PastRun(call.Identity, run);
            }
        }
    }

    /// <summary>The names of the features that a family's runs have. One may stand several times.</summary>
    public List<string> FeatureNames(string family, CostUnit unit) => _features.NamesIn(FamilyCalls, family, unit.Name);

    public bool HasScores(string family, CostUnit unit) => _scores.AnyIn(FamilyCalls, family, unit.Name);

    public string? ReadState(string family, CostUnit unit, string key)
    {
        using Database.Statement row = _database.Query(
            $"SELECT state FROM states WHERE family = ({FamilyId}) AND key = ?3", family, unit.Name, key);
        return row.Next() ? row.Text(0) : null;
    }

    public void WriteState(string family, CostUnit unit, string key, string state) => _database.InTransaction(() =>
        _database.Query("INSERT OR REPLACE INTO states VALUES (?1, ?2, ?3)", IdOf(family, unit), key, state).Run());

    public List<string> FamilyNames()
    {
        using Database.Statement row = _database.Query("SELECT DISTINCT name FROM families");
        List<string> names = [];
        while (row.Next())
        {
            names.Add(row.Text(0)!);
        }

        return names;
    }

    /// <summary>All families, or those of one name; the one used last comes first.</summary>
    public List<FamilySummary> Families(string? name = null)
    {
        using Database.Statement row = _database.Query(
            """
            SELECT families.name, unit, count(DISTINCT instance), count(DISTINCT call), count(*),
                sum(outcome = 0), max(time)
            FROM families CROSS JOIN calls ON family = families.id CROSS JOIN runs ON call = calls.id
            WHERE ?1 IS NULL OR families.name = ?1 GROUP BY families.id ORDER BY max(time) DESC
            """,
            name);
        List<FamilySummary> families = [];
        while (row.Next())
        {
            DateTimeOffset lastUsed = DateTimeOffset.UnixEpoch.AddTicks(row.Whole(6) * TimeSpan.TicksPerMicrosecond);
            families.Add(
                new(row.Text(0)!, new(row.Text(1)!), row.Whole(2), row.Whole(3), row.Whole(4), row.Whole(5), lastUsed));
        }

        return families;
    }

    /// <summary>Erases a family, or with null all of them, and gives the number of runs erased.</summary>
    public long Forget(string? family)
    {
        const string chosen = "SELECT id FROM families WHERE ?1 IS NULL OR name = ?1";
        const string calls = $"SELECT id FROM calls WHERE family IN ({chosen})";
        long runs = 0;
        _database.Execute("PRAGMA secure_delete = ON");
        _database.InTransaction(() =>
        {
            _features.Forget(calls, family);
            _scores.Forget(calls, family);
            _database.Query($"DELETE FROM runs WHERE call IN ({calls})", family).Run();
            runs = _database.Changes;
            _database.Query($"DELETE FROM calls WHERE family IN ({chosen})", family).Run();
            _database.Query($"DELETE FROM states WHERE family IN ({chosen})", family).Run();
            _database.Query($"DELETE FROM families WHERE id IN ({chosen})", family).Run();
        });
        try
        {
            _database.Execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
        }
        catch (DatabaseException)
        {
            // The runs are gone, and later ones will reuse their space.
        }

        return runs;
    }

    public void Dispose() => _database.Dispose();

    private long IdOf(string family, CostUnit unit) => _database.Query(FamilyId, family, unit.Name).Run()
        ?? Insert("INSERT INTO families (name, unit) VALUES (?1, ?2)", family, unit.Name);

    private long IdOf(CallIdentity call)
    {
        long family = IdOf(call.Family, call.Unit);
        const string find = "SELECT id FROM calls WHERE name = ?1 AND instance = ?2 AND family = ?3";
        return _database.Query(find, call.Id, call.Instance, family).Run()
            ?? Insert("INSERT INTO calls (name, instance, family) VALUES (?1, ?2, ?3)", call.Id, call.Instance, family);
    }

    private long Insert(string sql, params ReadOnlySpan<Database.Value> values)
    {
        _database.Query(sql, values).Run();
        return _database.LastRow;
    }
}
