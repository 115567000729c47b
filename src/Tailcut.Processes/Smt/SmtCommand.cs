using System.Text;

namespace Tailcut.Processes.Smt;

internal enum CommandKind
{
    /// <summary>A command whose effect is not known.</summary>
    Unknown,
    Assert,

    /// <summary>Declares or defines one function or constant.</summary>
    Function,

    /// <summary>Declares or defines one sort.</summary>
    Sort,
    Info,
    Option,

    /// <summary>Changes the solver's state in a way that no assertion may be moved across.</summary>
    Boundary,
    ResetAssertions,
    Push,
    Pop,
    Reset,
    Check,

    /// <summary>Asks something, perhaps about the last check, and changes nothing.</summary>
    Question,

    /// <summary>Works on the assertions, and leaves them as they are.</summary>
    Computation,
    Exit,

    /// <summary>Text that solvers may read in different ways, or that comes after such text.</summary>
    Unreadable,
}

/// <summary>What an error means for a session's state depends on the group of the command that raised it.</summary>
internal enum CommandGroup
{
    Formula,
    Setting,
    Scope,
    Other,
}

/// <summary>A command of SMT-LIB.</summary>
/// <param name="Text">Its bytes, with the white space and comments before it.</param>
/// <param name="Kind">What it does.</param>
/// <param name="Line">The number of line breaks before its text.</param>
internal readonly record struct SmtCommand(ReadOnlyMemory<byte> Text, CommandKind Kind, long Line)
{
    /// <summary>From its opening parenthesis on.</summary>
    public ReadOnlySpan<byte> Body => Text.Span[new SmtTokens(Text.Span).SkipSpace()..];

    public CommandGroup Group => Kind switch
    {
        CommandKind.Assert or CommandKind.Function or CommandKind.Sort or CommandKind.Boundary => CommandGroup.Formula,
        CommandKind.Option or CommandKind.Info => CommandGroup.Setting,
        CommandKind.Push or CommandKind.Pop or CommandKind.Reset or CommandKind.ResetAssertions => CommandGroup.Scope,
        _ => CommandGroup.Other,
    };

    public static SmtCommand Of(string text) => Of(Encoding.UTF8.GetBytes(text), 0);

    public static SmtCommand Of(ReadOnlyMemory<byte> text, long line)
    {
        var tokens = new SmtTokens(text.Span);
        tokens.Next();
        ReadOnlySpan<byte> head = tokens.Next();
        Span<char> name = stackalloc char[32];
        Ascii.ToUtf16(head, name, out int length);
        return new(text, length == head.Length ? KindOf(name[..length]) : CommandKind.Unknown, line);
    }

    /// <summary>The token so many places after the command's name; empty if there is none.</summary>
    public ReadOnlySpan<byte> Argument(int place)
    {
        var tokens = new SmtTokens(Text.Span);
        for (int skipped = 0; skipped < place + 2; skipped++)
        {
            tokens.Next();
        }

        return tokens.Next();
    }

    public string Word(int place) => Encoding.UTF8.GetString(Argument(place));

    private static CommandKind KindOf(ReadOnlySpan<char> name) => name switch
    {
        "assert" => CommandKind.Assert,
        "declare-fun" or "declare-const" or "define-fun" or "define-const" or "define-fun-rec" => CommandKind.Function,
        "declare-sort" or "define-sort" => CommandKind.Sort,
        "set-info" => CommandKind.Info,
        "set-option" => CommandKind.Option,
        "set-logic" or "declare-datatype" or "declare-datatypes" or "define-funs-rec" => CommandKind.Boundary,
        "reset-assertions" => CommandKind.ResetAssertions,
        "push" => CommandKind.Push,
        "pop" => CommandKind.Pop,
        "reset" => CommandKind.Reset,
        "check-sat" or "check-sat-assuming" => CommandKind.Check,
        "echo" or "eval" or "labels" or "get-assertions" or "get-assignment" or "get-info" or "get-model"
            or "get-option" or "get-proof" or "get-unsat-assumptions" or "get-unsat-core" or "get-value" =>
            CommandKind.Question,
        "check-sat-using" or "simplify" or "apply" or "display" or "help" => CommandKind.Computation,
        "exit" => CommandKind.Exit,
        ['g', 'e', 't', '-', ..] => CommandKind.Computation,
        _ => CommandKind.Unknown,
    };
}
