using System.Text;

namespace Tailcut.Records;

/// <summary>Opens a history's file: makes a new one, and leaves alone any that is not ours to change.</summary>
internal static class HistorySchema
{
    /// <summary>The latest. A file begins at version 1, and <see cref="ScoreStore"/> takes it to 2.</summary>
    public const int Version = 2;

    /// <summary>"TCUT", in the header field that SQLite keeps for the file's owner.</summary>
    private const int ApplicationId = 0x54435554;

    /// <summary>SQLite's 512, less the ending of a journal's name.</summary>
    private const int LongestPath = 504;

    // A run's time is in microseconds since 1970 and rises within a call, so writing a run twice stores it once.
    private const string Tables = """
        CREATE TABLE families (id INTEGER PRIMARY KEY, name TEXT NOT NULL, unit TEXT NOT NULL, UNIQUE (name, unit));
        CREATE TABLE calls (
            id INTEGER PRIMARY KEY, family INTEGER NOT NULL, name TEXT NOT NULL, instance TEXT NOT NULL,
            UNIQUE (name, instance, family));
        CREATE INDEX calls_by_family ON calls (family);
        CREATE TABLE runs (
            call INTEGER NOT NULL, time INTEGER NOT NULL, cost REAL NOT NULL, outcome INTEGER NOT NULL, cutoff REAL,
            seed INTEGER NOT NULL, attempt INTEGER NOT NULL, solver TEXT, reason TEXT,
            PRIMARY KEY (call, time)) WITHOUT ROWID;
        CREATE TABLE states (
            family INTEGER NOT NULL, key TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (family, key)) WITHOUT ROWID;
        """;

    // Closing a file drops every lock that the process has on it, so no thread may open one that another is making.
    private static readonly Lock Creating = new();

    /// <exception cref="IOException">The file cannot be used; it is left as it was.</exception>
    public static Database Open(string path, TimeSpan patience) => Open(path, patience, FileSystems.IsLocal);

    public static Database Open(string path, TimeSpan patience, Func<string, bool> isLocal)
    {
        if (IsDevice(path))
        {
            throw new DatabaseException(0, "it is a device, not a file. To keep no history, use --no-history");
        }

        if (!OperatingSystem.IsWindows() && Encoding.UTF8.GetByteCount(path) > LongestPath)
        {
            throw new DatabaseException(0, $"its path is longer than the {LongestPath} bytes that SQLite allows");
        }

        CreateIfMissing(path);
        Database database = Database.Open(path);
        try
        {
            database.Wait(patience);
            bool mayLogAhead = isLocal(path);
            if (!IsOurs(database))
            {
                Initialize(database, patience, mayLogAhead);
            }
            else if (!mayLogAhead && database.HasWriteAheadLog)
            {
                TryDropLog(database);
            }

            // With a write-ahead log, this survives a killed process whole, and a power cut undamaged. A copy made by
            // VACUUM INTO has none, and must keep SQLite's slower default.
            if (database.HasWriteAheadLog)
            {
                database.Execute("PRAGMA synchronous = NORMAL");
            }

            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>SQLite would write to a device, and leave its journal beside it.</summary>
    public static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) == "/dev";

    // SQLite would make the file readable by all. Its side files take the permissions of this one.
    private static void CreateIfMissing(string path)
    {
        lock (Creating)
        {
            if (File.Exists(path))
            {
                return;
            }

            if (Directory.Exists(path))
            {
                throw new DatabaseException(0, "it is a folder, not a file");
            }

            try
            {
                PrivateFiles.Create(path, FileShare.ReadWrite).Dispose();
            }
            catch (IOException) when (File.Exists(path))
            {
                // Another process came first.
            }
        }
    }

    /// <summary>False for an empty database.</summary>
    private static bool IsOurs(Database database)
    {
        // In one transaction, since another process may be making the tables.
        database.Execute("BEGIN");
        try
        {
            long? owner = database.Query("PRAGMA application_id").Run();
            long? version = database.Query("PRAGMA user_version").Run();
            bool isEmpty = owner == 0 && database.Query("PRAGMA schema_version").Run() == 0;

            // Many programs keep a version of their own in that field, so it says nothing until the owner is known.
            if (owner != ApplicationId && !isEmpty)
            {
                throw new DatabaseException(0, "it is some other program's database");
            }

            return version <= Version ? !isEmpty : throw new DatabaseException(
                0, $"it has format version {version}, from a newer Tailcut, and this one knows version {Version}");
        }
        finally
        {
            database.Abandon();
        }
    }

    private static void TryDropLog(Database database)
    {
        try
        {
            database.Execute("PRAGMA journal_mode = DELETE");
        }
        catch (DatabaseException)
        {
            // It is read-only, or another process has it open. A later call will try again.
        }
    }

    private static void Initialize(Database database, TimeSpan patience, bool logsAhead)
    {
        // Changing the journal does not wait for locks by itself.
        for (long deadline = Environment.TickCount64 + (long)patience.TotalMilliseconds; logsAhead; Thread.Sleep(2))
        {
            try
            {
                database.Execute("PRAGMA journal_mode = WAL");
                break;
            }
            catch (DatabaseException exception) when (exception.IsBusy && Environment.TickCount64 < deadline)
            {
            }
        }

        database.InTransaction(() =>
        {
            if (database.Query("PRAGMA application_id").Run() == 0)
            {
                database.Execute($"{Tables} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = 1;");
            }
        });
    }
}
