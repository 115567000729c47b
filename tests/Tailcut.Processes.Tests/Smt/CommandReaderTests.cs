using System.Text;
using Tailcut.Processes.Smt;

namespace Tailcut.Processes.Tests.Smt;

public sealed class CommandReaderTests
{
    private const string Script = """"
        ; a comment ) with ( brackets |
        (set-info :source |two
        lines ) ; "|)(echo "a ""quoted"" ) ; |")
        (declare-fun |f (| (Int) Bool) ; more
        (assert (! (|f (| 1) ; inside )
          :named n))
        (check-sat)
        """";

    [Fact]
    public void Brackets_in_comments_strings_and_symbols_do_not_count() => Assert.Equal(
        [
            (CommandKind.Info, 0), (CommandKind.Question, 2), (CommandKind.Function, 2), (CommandKind.Assert, 3),
            (CommandKind.Check, 5),
        ],
        Read(Script, () => int.MaxValue).Commands.Select(command => (command.Kind, (int)command.Line)));

    [Fact]
    public void Commands_are_the_same_however_the_text_arrives() => Mutator.Check(3000, [Script], text =>
    {
        var random = new Random(text.Length);
        (List<SmtCommand> whole, string? fault) = Read(text, () => int.MaxValue);
        (List<SmtCommand> pieces, string? piecesFault) = Read(text, () => 1 + random.Next(4));

        Assert.Equal(fault, piecesFault);
        Assert.Equal(whole.Select(TextOf), pieces.Select(TextOf));
        Assert.StartsWith(string.Concat(whole.Select(TextOf)), text, StringComparison.Ordinal);
    });

    [Fact]
    public void Renaming_can_be_undone() => Mutator.Check(3000, [Script], text =>
    {
        List<SmtCommand> commands = Read(text, () => int.MaxValue).Commands;

        Assert.Equal(
            string.Concat(commands.Select(TextOf)), Encoding.UTF8.GetString(Renaming.Undo(Renamed(commands, 7))));
    });

    // Lock files name a copy by its change and its seed. Never change this to make the test pass.
    [Fact]
    public void A_seed_gives_the_same_names_in_every_release()
    {
        const string Text = """(declare-const |x| Int)(declare-fun abs (Int) Int)(assert (= (abs x) 1))(echo "x")""";

        Assert.Equal(
            Text.Replace("|x|", "|tcq~cjiwex|").Replace("abs x", "abs tcq~cjiwex"),
            Encoding.UTF8.GetString(Renamed(Read(Text, () => int.MaxValue).Commands, 7)));
    }

    [Fact]
    public void A_querys_name_depends_on_its_own_formulas_alone()
    {
        string Name(string script)
        {
            var stack = new AssertionStack();
            Read(script, () => int.MaxValue).Commands.ForEach(command => stack.Add(command));
            return stack.DigestWith(SmtCommand.Of("(check-sat)"));
        }

        // Lock files hold these names.
        Assert.Equal("a5661ef788807776", Name("(push 1)(assert p)"));
        Assert.Equal(
            Name("(push 1)(assert p)"),
            Name("(assert q)(reset)(set-option :rlimit 9)(push 1)(assert r)(pop 1) ; so\n(push 1) (assert p)"));
        Assert.NotEqual(Name("(push 1)(assert p)"), Name("(push 1)(assert q)"));
    }

    [Fact]
    public void A_long_session_keeps_only_its_open_scopes_and_latest_options()
    {
        var stack = new AssertionStack();
        string rounds =
            string.Concat(Enumerable.Range(0, 1000).Select(n => $"(push)(set-option :a {n})(assert q)(pop)"));

        Read($"(assert p){rounds}", () => int.MaxValue).Commands.ForEach(command => stack.Add(command));

        Assert.Equal(["(assert p)", "(set-option :a 999)"], stack.Commands.Select(TextOf));
    }

    private static string TextOf(SmtCommand command) => Encoding.UTF8.GetString(command.Text.Span);

    private static byte[] Renamed(List<SmtCommand> commands, int seed)
    {
        var renaming = new Renaming(Renaming.NamesIn(commands), seed);
        var renamed = new System.Buffers.ArrayBufferWriter<byte>();
        commands.ForEach(command => renaming.Apply(command.Kind, command.Text.Span, renamed));
        return renamed.WrittenSpan.ToArray();
    }

    private static (List<SmtCommand> Commands, string? Fault) Read(string text, Func<int> pieceLength)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new CommandReader();
        List<SmtCommand> commands = [];
        for (int start = 0, end = 0; end < bytes.Length;)
        {
            end += Math.Min(pieceLength(), bytes.Length - end);
            start += reader.Read(bytes.AsMemory(start..end), commands);
        }

        return (commands, reader.FaultAtEnd);
    }
}
