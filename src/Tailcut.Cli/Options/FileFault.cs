namespace Tailcut.Cli;

/// <summary>The system's file errors, as messages that say what to do.</summary>
internal static class FileFault
{
    public static bool Is(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentException;

    public static InputException Reading(string path, Exception exception) => new(path, exception switch
    {
        _ when Directory.Exists(RawPath.Usable(path)) => "This is a folder. Name a file.",
        FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
            "There is no such file. Check the path.",
        UnauthorizedAccessException => "You may not read this file. Check its permissions.",
        _ => $"It cannot be read: {Cause(exception)}.",
    });

    public static InputException Writing(string path, Exception exception) => new(path, exception switch
    {
        _ when Directory.Exists(RawPath.Usable(path)) || Path.EndsInDirectorySeparator(path) =>
            "This is a folder. Name a file.",
        FileNotFoundException or DirectoryNotFoundException => "Its folder does not exist. Create that first.",
        UnauthorizedAccessException => "You may not write there. Choose another place.",
        ArgumentOutOfRangeException => "It has reached the largest size allowed for a file. See ulimit -f.",
        _ => $"It cannot be written: {Cause(exception)}.",
    });

    // .NET adds the path, which the message has already.
    private static string Cause(Exception exception) => exception.Message.Split(" : '")[0].TrimEnd('.');
}
