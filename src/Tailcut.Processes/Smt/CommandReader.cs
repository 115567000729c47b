namespace Tailcut.Processes.Smt;

/// <summary>Splits SMT-LIB text into commands as it arrives. It looks at each byte once.</summary>
internal sealed class CommandReader
{
    private int _scanned;
    private int _depth;

    // What closes the comment, string or quoted symbol that the last byte was in; 0 outside them.
    private byte _closing;

    /// <summary>The line breaks in the commands so far.</summary>
    public long Line { get; private set; }

    /// <summary>Why nothing more can be read, if so.</summary>
    public string? Fault { get; private set; }

    /// <summary>What is wrong if the text ends here.</summary>
    public string? FaultAtEnd => Fault ?? (char)_closing switch
    {
        '"' => "A string in this command is never closed.",
        '|' => "A quoted symbol in this command is never closed.",
        _ => _depth > 0 ? "This command lacks a closing parenthesis." : null,
    };

    /// <summary>Adds the whole commands at the start of some text, and gives the number of their bytes.</summary>
    /// <param name="memory">What the last call left over, followed by anything new. The commands refer to it.</param>
    /// <param name="commands">Takes them.</param>
    public int Read(ReadOnlyMemory<byte> memory, List<SmtCommand> commands)
    {
        int taken = 0;
        while (Fault is null && FindEnd(memory.Span))
        {
            commands.Add(SmtCommand.Of(memory[taken.._scanned], Line));
            Line += memory.Span[taken.._scanned].Count((byte)'\n');
            taken = _scanned;
        }

        _scanned -= taken;
        return taken;
    }

    private bool FindEnd(ReadOnlySpan<byte> text)
    {
        while (_scanned < text.Length && Fault is null)
        {
            if (_closing != 0)
            {
                SkipEnclosed(text);
            }
            else if (_depth == 0)
            {
                TakeOutside(text[_scanned++]);
            }
            else if (ScanInside(text))
            {
                return true;
            }
        }

        return false;
    }

    private void TakeOutside(byte next)
    {
        (_depth, _closing) = (next == '(' ? 1 : 0, next == ';' ? (byte)'\n' : default);
        if (!"(; \t\r\n"u8.Contains(next))
        {
            Fault = "An SMT-LIB command must begin with an opening parenthesis.";
        }
    }

    /// <summary>Goes on to the command's end, which gives true, or into a comment, string or quoted symbol.</summary>
    private bool ScanInside(ReadOnlySpan<byte> text)
    {
        (int at, int depth) = (_scanned, _depth);
        while (at < text.Length && depth > 0)
        {
            byte next = text[at++];
            depth += (next == '(' ? 1 : 0) - (next == ')' ? 1 : 0);
            if (next is (byte)'"' or (byte)'|' or (byte)';')
            {
                _closing = next == ';' ? (byte)'\n' : next;
                Fault = text[..at].EndsWith("#|"u8) ? "Only z3 knows comments that open with #|." : null;
                break;
            }
        }

        (_scanned, _depth) = (at, depth);
        return depth == 0;
    }

    private void SkipEnclosed(ReadOnlySpan<byte> text)
    {
        int length = text[_scanned..].IndexOf(_closing);
        (_scanned, _closing) = length < 0 ? (text.Length, _closing) : (_scanned + length + 1, default);
        if (length >= 0 && text[.._scanned].EndsWith("\\|"u8))
        {
            Fault = "Solvers differ on whether \\| ends a quoted symbol.";
        }
    }
}
