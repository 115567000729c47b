using Tailcut.Processes;
using Tailcut.Processes.Linux;
using Tailcut.Processes.Sharing;

namespace Tailcut.Cli;

/// <summary>
/// Carries the submitter's standard input to the workers while they start, so that a pipe which never closes holds up
/// neither the call nor a command that does not read it.
/// </summary>
internal static class InputRelay
{
    private const long Limit = 4L << 30;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    /// <summary>Copies on a thread that nobody need wait for.</summary>
    public static Task Send(Stream source, CallFolder folder) => Task.Factory.StartNew(
        () =>
        {
            Copy(source, folder.Input);
            End(folder);
        },
        TaskCreationOptions.LongRunning);

    /// <summary>
    /// Waits for the copy, for a submitter that is about to leave. A pipe that stays silent counts as empty.
    /// </summary>
    public static void Conclude(Task sending, CallFolder folder)
    {
        if (Task.WaitAny([sending], Silence) < 0 && new FileInfo(folder.Input).Length == 0)
        {
            Messages.Warn("Standard input is a pipe that has said nothing, so the workers get no input. "
                + "To give them some, redirect it from a file.");
            End(folder);
            return;
        }

        sending.GetAwaiter().GetResult();
    }

    private static void End(CallFolder folder) => CallFolder.TryClaim(EndOf(folder), "end");

    /// <summary>
    /// A worker's input. Null if all of it is there already, and is now this process's standard input.
    /// </summary>
    public static Stream? Receive(CallFolder folder)
    {
        if (!HasEnded(folder))
        {
            return new Follower(folder);
        }

        using Descriptor file = Descriptor.Open(folder.Input, Libc.O_RDONLY);
        Libc.Check(Libc.dup2(file.Number, 0), "standard input");
        return null;
    }

    private static string EndOf(CallFolder folder) => Path.Join(folder.Signals, "input");

    private static bool HasEnded(CallFolder folder) =>
        Directory.GetFileSystemEntries(folder.Signals).Contains(EndOf(folder));

    private static void Copy(Stream source, string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        byte[] block = new byte[Spool.BlockSize];
        for (int length; (length = ReadFrom(source, block)) > 0;)
        {
            file.Write(block, 0, file.Position + length <= Limit ? length : throw new InputException(
                $"Standard input is over {Limit >> 30} GB, too much to copy for the workers. Name it as a file."));
        }
    }

    private static int ReadFrom(Stream source, byte[] block)
    {
        try
        {
            return source.Read(block);
        }
        catch (UnauthorizedAccessException)
        {
            // Not open for reading, as nohup leaves it: that is no input.
            return 0;
        }
    }

    /// <summary>Gives nothing until the input has ended, since a file that grows on NFS can show gaps.</summary>
    private sealed class Follower(CallFolder folder) : ForwardStream
    {
        private FileStream? _file;

        public override int Read(Span<byte> buffer)
        {
            while (_file is null && !HasEnded(folder))
            {
                Thread.Sleep(Period);
            }

            _file ??= new FileStream(folder.Input, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return _file.Read(buffer);
        }

        protected override void Dispose(bool disposing)
        {
            _file?.Dispose();
            base.Dispose(disposing);
        }
    }
}
