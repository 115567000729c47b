namespace Tailcut.Cli;

/// <summary>The history for verbs that are about it, to which a fault of the file is an error.</summary>
internal static class HistoryFile
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Does some work on the history, which is null if there is none yet.</summary>
    public static T Use<T>(ParseResult arguments, Func<HistoryStore?, T> work)
    {
        string path = SharedOptions.HistoryOf(arguments);
        try
        {
            using HistoryStore? store = Path.Exists(path) ? new HistoryStore(path, Patience) : null;
            return work(store);
        }
        catch (DatabaseException exception)
        {
            throw new InputException(path, $"This history cannot be used: {exception.Message}. It was left as it is; "
                + "to start afresh, move it away.");
        }
    }
}
