using System.Runtime.InteropServices;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>Reads expressions and annotations, and knows what each declared name stands for.</summary>
internal sealed class TermReader(Lexer lexer)
{
    public const int MaxNesting = 200;

    private readonly Dictionary<Name, Term> _declared = new(lexer);

    // The items of every list that is still open, the innermost last.
    private readonly List<Term> _open = [];
    private int _depth;
    private bool _isInAnnotation;

    public void Declare(Name name, Term term)
    {
        if (!_declared.TryAdd(name, term))
        {
            throw lexer.Error(name.Start, $"{lexer.Quote(name)} is declared twice. Rename one of them.");
        }
    }

    public Term Read()
    {
        int first = lexer.Peek();
        if (first == '"')
        {
            lexer.SkipQuoted();
            return new Term(TermKind.Text);
        }

        return Lexer.StartsName(first) ? ReadNamed()
            : Lexer.StartsNumber(first) ? ReadNumberOrRange()
            : lexer.Accept('[') ? Term.Array(ReadList(']'))
            : lexer.Accept('{') ? ReadSet()
            : throw lexer.Expected("a value");
    }

    /// <summary>Reads items with commas between them, and the closing mark.</summary>
    public Term[] ReadList(char close)
    {
        if (++_depth > MaxNesting)
        {
            throw lexer.Error(lexer.Position, $"Brackets are nested past the limit of {MaxNesting}.");
        }

        int start = _open.Count;
        while (!lexer.Accept(close))
        {
            _open.Add(Read());
            if (!lexer.Accept(',') && lexer.Peek() != close)
            {
                throw lexer.Expected($"',' or '{close}'");
            }
        }

        Term[] items = [.. CollectionsMarshal.AsSpan(_open)[start..]];
        CollectionsMarshal.SetCount(_open, start);
        _depth--;
        return items;
    }

    /// <summary>Reads the next annotation, if one follows.</summary>
    public Annotation? ReadAnnotation()
    {
        while (lexer.AcceptDoubled(':'))
        {
            _isInAnnotation = true;
            Annotation? annotation = lexer.Peek() == '"' ? Read().Content as Annotation : ReadCall(lexer.ReadName());
            _isInAnnotation = false;
            if (annotation is not null)
            {
                return annotation;
            }
        }

        return null;
    }

    private Annotation ReadCall(Name name) => new(lexer.Word(name), lexer.Accept('(') ? ReadList(')') : []);

    private Term ReadNamed()
    {
        Name name = lexer.ReadName();
        if (lexer.Peek() != '(' && _declared.TryGetValue(name, out Term term))
        {
            return lexer.Accept('[') ? ItemOf(name, term) : term;
        }

        return lexer.Word(name) switch
        {
            "true" => new Term(TermKind.Boolean, 1),
            "false" => new Term(TermKind.Boolean, 0),
            _ when _isInAnnotation => new Term(TermKind.Annotation, Content: ReadCall(name)),
            _ => throw lexer.Error(name.Start, $"{lexer.Quote(name)} is not declared. Declare it above its first use."),
        };
    }

    private Term ItemOf(Name name, Term array) =>
        ReadList(']') is [{ Kind: TermKind.Integer, Number: >= 1 and var index }] && index <= array.Items?.Length
            ? array.Items[index - 1]
            : throw lexer.Error(name.Start, $"{lexer.Quote(name)} has no item at this index.");

    private Term ReadNumberOrRange()
    {
        Term low = lexer.Accept("-infinity"u8) ? Term.Integer(-long.MaxValue) : lexer.ReadNumber();
        if (!lexer.AcceptDoubled('.'))
        {
            return low;
        }

        Term high = lexer.Accept("infinity"u8) || lexer.Accept("+infinity"u8)
            ? Term.Integer(long.MaxValue)
            : lexer.ReadNumber();
        return low.Kind == TermKind.Float ? low
            : high.Kind == TermKind.Float ? high
            : new Term(TermKind.Range, Content: new Bounds(low.Number, high.Number));
    }

    private Term ReadSet()
    {
        int start = lexer.Position;
        Term[] members = ReadList('}');
        if (members is [{ Kind: TermKind.Float } real, ..])
        {
            return real;
        }

        int[] values = Array.ConvertAll(members, member =>
            !member.IsConstant ? throw lexer.Error(start, "A set may hold only whole numbers.")
            : Math.Abs(member.Number) > Domain.Limit ? throw lexer.Error(start, Refusals.PastLimit(member.Number))
            : (int)member.Number);
        return new Term(TermKind.Set, Content: Domain.Of(values));
    }
}
