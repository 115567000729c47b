namespace Tailcut.Cluster;

/// <summary>
/// Carries the submitter's standard input to the workers while they start, so that a pipe which never closes holds up
/// neither the call nor a command that does not read it.
/// </summary>
internal sealed class InputRelay
{
    private const long Limit = 4L << 30;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    private readonly CallFolder _folder;
    private Task? _sending;

    /// <summary>Sends this process's input once something here opens it. What opens it then reads the copy.</summary>
    public InputRelay(CallFolder folder)
    {
        _folder = folder;
        if (StandardStreams.HasInput)
        {
            Stream source = StandardStreams.OpenInput();
            StandardStreams.ReplaceInput(() =>
            {
                _sending ??= Task.Factory.StartNew(() => Send(source), TaskCreationOptions.LongRunning);
                return new CopiedInput(folder, this);
            });
        }
    }

    /// <summary>Makes the copy this process's standard input.</summary>
    public static void Receive(CallFolder folder)
    {
        if (!HasEnded(folder))
        {
            StandardStreams.ReplaceInput(() => new CopiedInput(folder, sender: null));
            return;
        }

        using Descriptor file = Descriptor.Open(folder.Input, Libc.O_RDONLY);
        Libc.Check(Libc.dup2(file.Number, 0), "standard input");
    }

    /// <summary>Call before the workers start. If nothing has opened the input by then, theirs is empty.</summary>
    public void EndIfUnused()
    {
        if (_sending is null)
        {
            End();
        }
    }

    public void ThrowIfFaulted()
    {
        if (_sending is { IsFaulted: true })
        {
            _sending.GetAwaiter().GetResult();
        }
    }

    /// <summary>Waits for the copy, before the submitter leaves. A pipe that stays silent counts as empty.</summary>
    public void Conclude(Action<string> warn)
    {
        if (_sending is not null && Task.WaitAny([_sending], Silence) < 0 && new FileInfo(_folder.Input).Length == 0)
        {
            warn("Standard input is a pipe that has said nothing, so the workers get no input. "
                + "To give them some, redirect it from a file.");
            End();
            return;
        }

        _sending?.GetAwaiter().GetResult();
    }

    private static string EndOf(CallFolder folder) => Path.Join(folder.Signals, "input");

    private static bool HasEnded(CallFolder folder) =>
        Directory.GetFileSystemEntries(folder.Signals).Contains(EndOf(folder));

    private void End() => CallFolder.TryClaim(EndOf(_folder), "end");

    private void Send(Stream source)
    {
        Copy(source, _folder.Input);
        End();
    }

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
    private sealed class CopiedInput(CallFolder folder, InputRelay? sender) : ForwardStream
    {
        private FileStream? _file;

        public override int Read(Span<byte> buffer)
        {
            while (_file is null && !HasEnded(folder))
            {
                sender?.ThrowIfFaulted();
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
