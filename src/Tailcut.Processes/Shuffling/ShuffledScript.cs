using Tailcut.Processes.Smt;

namespace Tailcut.Processes.Shuffling;

/// <summary>An SMT-LIB 2 script, whose assertions are reordered.</summary>
internal sealed class ShuffledScript : ShuffledFile
{
    private readonly AssertionOrder _order;
    private readonly ReadOnlyMemory<byte> _closing;

    public ShuffledScript(ReadOnlyMemory<byte> text, string name)
        : base(text)
    {
        var reader = new CommandReader();
        List<SmtCommand> commands = [];
        _closing = text[reader.Read(text, commands)..];
        if (reader.FaultAtEnd is { } fault)
        {
            int command = text.Length - _closing.Length + new SmtTokens(_closing.Span).SkipSpace();
            throw Fault(name, command, $"{fault} Correct it, or run the file without shuffling.");
        }

        _order = new AssertionOrder(commands);
    }

    protected override void Write(SeededRandom random, Stream output)
    {
        foreach (SmtCommand command in _order.Shuffled(random))
        {
            output.Write(command.Text.Span);
        }

        output.Write(_closing.Span);
    }
}
