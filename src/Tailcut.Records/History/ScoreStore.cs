using System.Runtime.InteropServices;

namespace Tailcut.Records;

/// <summary>
/// The scores of runs, in the table that version 2 adds. A file moves to that version only with its first score, so
/// until then it costs nothing, and older releases can go on using it.
/// </summary>
internal sealed class ScoreStore(Database database)
{
    private const int FirstVersion = 2;

    // A whole number past 2^53 is the sum of score and rest. A trace is pairs of 64-bit floats: a cost and a score.
    private static readonly string Migration = $"""
        CREATE TABLE scores (
            call INTEGER NOT NULL, time INTEGER NOT NULL, score REAL NOT NULL, rest REAL NOT NULL,
            maximized INTEGER NOT NULL, trace BLOB, UNIQUE (call, time));
        PRAGMA user_version = {FirstVersion};
        """;

    public bool Exists => database.Query("PRAGMA user_version").Run() >= FirstVersion;

    /// <summary>Call within a transaction, which makes the migration whole or leaves it undone.</summary>
    public void Add(long call, long time, RunScore scored)
    {
        if (!Exists)
        {
            database.Execute(Migration);
        }

        Database.Value trace = scored.Trace.Count == 0
            ? default(Database.Value)
            : MemoryMarshal.AsBytes<ScorePoint>([.. scored.Trace]).ToArray();
        database.Query(
            "INSERT OR IGNORE INTO scores VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            call, time, scored.Score.Value, scored.Score.Rest, scored.IsMaximized ? 1L : 0L, trace).Run();
    }

    /// <summary>Null if the run has no score.</summary>
    public RunScore? Of(long call, long time)
    {
        using Database.Statement row = database.Query(
            "SELECT score, rest, maximized, trace FROM scores WHERE call = ?1 AND time = ?2", call, time);
        return row.Next() && row.Real(0) is { } value
            ? new RunScore(new Score(value, row.Real(1) ?? 0), row.Whole(2) != 0)
            {
                Trace = MemoryMarshal.Cast<byte, ScorePoint>(row.Bytes(3)).ToArray(),
            }
            : null;
    }

    /// <summary>Whether any run of these calls has a score.</summary>
    public bool AnyIn(string callsQuery, params ReadOnlySpan<Database.Value> values) =>
        Exists && database.Query($"SELECT 1 FROM scores WHERE call IN ({callsQuery}) LIMIT 1", values).Run() == 1;

    public void Forget(string callsQuery, params ReadOnlySpan<Database.Value> values)
    {
        if (Exists)
        {
            database.Query($"DELETE FROM scores WHERE call IN ({callsQuery})", values).Run();
        }
    }
}
