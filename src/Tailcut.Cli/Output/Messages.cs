using System.Text;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>
/// Everything that Tailcut says on standard error. A live status line gives way to any other message.
/// </summary>
internal static class Messages
{
    private const string Prefix = "tailcut: ";
    private const string EraseLine = "\r\e[K";

    private static readonly Lock Gate = new();
    private static readonly Stream Stream = StandardStreams.OpenError();
    private static bool _isStatusShown;
    private static bool _isLineOpen;
    private static bool _hasWarnedOfNumber;

    /// <summary>Drops notes and the status; warnings, hints and errors stay.</summary>
    public static bool IsQuiet { get; set; }

    /// <summary>False while another program's output is shown live, which a status would break up.</summary>
    public static bool HasStatus { get; set; } = true;

    /// <summary>Whether standard error is a terminal on which a line can be redrawn.</summary>
    public static bool IsLive { get; } =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Whether the user allows colour on a terminal.</summary>
    public static bool MayColour { get; } = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>Where lines go in a worker, which has no user of its own.</summary>
    public static Action<string>? Relay { get; set; }

    public static void Line(string text)
    {
        Relay?.Invoke(text);
        lock (Gate)
        {
            Write($"{(_isLineOpen ? "\n" : "")}{Prefix}{text}\n");
            _isLineOpen = false;
        }
    }

    public static void Note(string text)
    {
        if (!IsQuiet)
        {
            Line(text);
        }
    }

    /// <summary>Prints a table or the like, with no prefix. No status line may be drawn meanwhile.</summary>
    public static void Print(Action<TextWriter> write)
    {
        Write(_isLineOpen ? "\n" : "");
        _isLineOpen = false;
        try
        {
            using var text = new StreamWriter(Stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true);
            text.NewLine = "\n";
            write(text);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // As for any other message, there is nowhere to say so.
        }
    }

    /// <summary>Keeps other threads' messages and output from coming between those of this action.</summary>
    public static void InOnePiece(Action say)
    {
        lock (Gate)
        {
            say();
        }
    }

    public static void Hint(string text) => Labelled("hint", "36", text);

    public static void Warn(string text) => Labelled("warning", "33", text);

    /// <summary>Warns of the first number in a program's output that could not be read, and of no other.</summary>
    public static void WarnOfNumber(string text)
    {
        if (!Interlocked.Exchange(ref _hasWarnedOfNumber, true))
        {
            Warn(text);
        }
    }

    public static void Error(string text) => Labelled("error", "31", text);

    /// <summary>Lets another program's bytes through as they are: here, or else to standard output.</summary>
    public static void PassOn(ReadOnlySpan<byte> bytes, Stream? output = null)
    {
        lock (Gate)
        {
            ClearStatus();
            output?.Write(bytes);
            Send(output is null ? bytes : []);
            if (!bytes.IsEmpty && (output is null || StandardStreams.HaveOneDestination))
            {
                _isLineOpen = bytes[^1] != '\n';
            }
        }
    }

    /// <summary>Draws the live line. Wrapping is off meanwhile, since a wrapped line could not be erased.</summary>
    public static void ShowStatus(string text)
    {
        lock (Gate)
        {
            Send($"{(_isLineOpen ? "\n" : "")}{EraseLine}\e[?7l{Prefix}{text}\e[?7h");
            (_isStatusShown, _isLineOpen) = (true, false);
        }
    }

    public static void ClearStatus() => Write("");

    private static void Labelled(string label, string colour, string text) =>
        Line(IsLive && MayColour ? $"\e[1;{colour}m{label}:\e[0m {text}" : $"{label}: {text}");

    private static void Write(string text)
    {
        lock (Gate)
        {
            Send(_isStatusShown ? EraseLine + text : text);
            _isStatusShown = false;
        }
    }

    private static void Send(string text) => Send(Encoding.UTF8.GetBytes(text));

    private static void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            Stream.Write(bytes);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The terminal has gone or its disk is full. There is nowhere to say so, and the job matters more.
        }
    }
}
