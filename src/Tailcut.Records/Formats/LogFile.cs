using System.Text;

namespace Tailcut.Records;

/// <summary>Recognises a log's format from its content, and hands it to that format's reader.</summary>
internal static class LogFile
{
    private const int HeadLength = 1 << 16;

    public static void Read(Stream stream, string name, RunLogBuilder builder)
    {
        var runs = new FileRuns(name, builder);
        using Stream bytes = TextInput.AsUtf8(stream);
        using var whole = new PeekableStream(bytes, leaveOpen: true, HeadLength);
        ReadOnlySpan<byte> head = whole.Peek(HeadLength);
        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            Workbook.Read(whole, runs);
        }
        else if (head.StartsWith("SQLite format 3"u8))
        {
            throw new InputException(
                name, "this is a database, not a log. To read a history, use --history FILE --family NAME.");
        }
        else if (head[..Math.Min(head.Length, 256)].ContainsAnyInRange((byte)0, (byte)8) && !JobLog.Recognises(head))
        {
            throw new InputException(name, "this is neither text nor an Excel workbook. Save the runs as CSV.");
        }
        else
        {
            var fallback = new WesternFallback();
            Encoding utf8 = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
            using var text = new StreamReader(whole, utf8, detectEncodingFromByteOrderMarks: false, HeadLength);
            if (JobLog.Recognises(head))
            {
                JobLog.Read(text, runs);
            }
            else
            {
                ReadText(text, Encoding.UTF8.GetString(head), isWhole: head.Length < HeadLength, runs);
            }

            if (fallback.WasUsed && builder.HasNamesBeyondAscii)
            {
                runs.Warn("this file is not UTF-8, so its names were read as Western European and may look wrong. "
                    + "Save it as UTF-8.");
            }
        }

        runs.Finish();
    }

    private static void ReadText(TextReader text, string head, bool isWhole, FileRuns runs)
    {
        string[] lines = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        lines =
            [.. lines.SkipLast(isWhole || lines.Length == 1 ? 0 : 1).Where(line => !string.IsNullOrWhiteSpace(line))];
        if (TimeOutput.Recognises(lines))
        {
            TimeOutput.Read(text, runs);
        }
        else if (head.AsSpan().TrimStart() is ['{', ..] or ['[', '{' or '\r' or '\n' or ' ' or (>= '0' and <= '9'), ..]
            || lines.Take(5).Any(line => line.TrimStart(' ', '{').StartsWith("\"results\":", StringComparison.Ordinal)))
        {
            Hyperfine.Read(text, runs);
        }
        else if (lines.Any(line => line.TrimStart().StartsWith("@attribute", StringComparison.OrdinalIgnoreCase)))
        {
            runs.Format = "ARFF";
            TableReader.Read(new ListedRows(Arff.Rows(text, runs.File)), runs);
        }
        else
        {
            DelimitedText.Read(text, lines, runs);
        }
    }

    /// <summary>Reads bytes that are not UTF-8 as Latin-1, so that names in an old code page stay distinct.</summary>
    private sealed class WesternFallback : DecoderFallback
    {
        public bool WasUsed { get; private set; }

        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

        private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
        {
            private byte[] _bytes = [];
            private int _next;

            public override int Remaining => _bytes.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_bytes, _next, owner.WasUsed) = (bytesUnknown, 0, true);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? (char)_bytes[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
