using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>
/// Whether two attempts on one input of a batch may run at once. Different inputs run side by side anyway, so the only
/// new risk is a file that is named after the input, which both would write.
/// </summary>
/// <param name="search">The command, for all inputs.</param>
internal sealed partial class RaceSafety(CommandSearch search)
{
    // A command may write its file only at its end, so the inputs before the straggler count as evidence too.
    private const int InputsRemembered = 32;

    // Files are stamped by a coarse clock.
    private readonly DateTime _since = DateTime.UtcNow.AddMilliseconds(-10);
    private readonly Queue<string> _latest = [];

    public void NoteStart(string input)
    {
        lock (_latest)
        {
            _latest.Enqueue(input);
            _ = _latest.Count > InputsRemembered ? _latest.Dequeue() : null;
        }
    }

    public bool Allows(string input) => search.Options.Pause switch
    {
        PauseMode.Never => false,
        _ when search.Options.Pause == PauseMode.Always || search.Commands.All(HasOwnFolder) => true,
        _ => !search.Commands.SelectMany(command => command.Arguments).Any(DerivedName().IsMatch) && !HasWritten(input),
    };

    private static bool HasOwnFolder(CommandTemplate command) =>
        command.Uses("{dir}") || command.Mentions("TAILCUT_DIR");

    private static FileSystemInfo[] EntriesOf(string folder)
    {
        try
        {
            return new DirectoryInfo(RawPath.Usable(folder)).GetFileSystemInfos();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    [GeneratedRegex(@"\{instance\}""?[\w.-]|>\s*\S*\{instance\}")]
    private static partial Regex DerivedName();

    /// <summary>Looks beside the inputs, in the working folder, and in the folders just inside those.</summary>
    private bool HasWritten(string straggler)
    {
        string[] inputs;
        lock (_latest)
        {
            inputs = [straggler, .. _latest];
        }

        string[] stems = [.. inputs.Select(input => $"{Path.GetFileName(input).Split('.')[0]}.").Distinct()];
        FileSystemInfo[] near = [.. inputs.Select(input => RawPath.Split(input).Folder).Append(".").Distinct()
            .SelectMany(EntriesOf).Where(IsNew)];
        return near.Concat(near.OfType<DirectoryInfo>().SelectMany(folder => EntriesOf(folder.FullName)).Where(IsNew))
            .Any(entry => entry is FileInfo
                && stems.Any(stem => $"{entry.Name}.".StartsWith(stem, StringComparison.Ordinal)));
    }

    private bool IsNew(FileSystemInfo entry) => entry.LastWriteTimeUtc >= _since;
}
