namespace Tailcut.Records;

/// <summary>Where the history is kept if nobody names a file.</summary>
internal static class DataFolder
{
    public static string OfUser => Environment.GetEnvironmentVariable("XDG_DATA_HOME") is ['/', ..] data
        ? data
        : Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);

    /// <summary>
    /// Machines that may share a folder each get their own file. Release 0.1.0 did that only on a network drive, so a
    /// file that it left elsewhere stays in use.
    /// </summary>
    public static string HistoryIn(string folder)
    {
        string own = Path.Combine(folder, "tailcut"), common = Path.Combine(own, "history.db");
        bool isShared = OperatingSystem.IsLinux() && !FileSystems.IsLocal(own)
            && (!File.Exists(common) || FileSystems.IsNetworkDrive(own));
        return isShared ? Path.Combine(own, $"history-{Environment.MachineName}.db") : common;
    }
}
