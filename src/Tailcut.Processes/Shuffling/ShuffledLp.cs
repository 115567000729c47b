using System.Runtime.InteropServices;
using System.Text;

namespace Tailcut.Processes.Shuffling;

/// <summary>
/// A file in CPLEX's LP format. The terms of the objective and of each linear constraint are reordered, and so are the
/// constraints that have names. A solver names the others by their place, so they stay in it.
/// </summary>
internal sealed class ShuffledLp : ShuffledFile
{
    // Some readers take only 255 characters on a line.
    private const int LineLength = 100;

    private static readonly string[] Senses =
        ["min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum"];

    private static readonly string[] ConstraintHeadings = ["subject", "such", "st", "s.t.", "st."];

    private static readonly string[] LaterHeadings =
    [
        "bound", "bounds", "gen", "general", "generals", "int", "integer", "integers", "bin", "binary", "binaries",
        "semi", "semis", "sos", "sos1", "sos2", "lazy", "user", "pwl", "pwlobj", "end",
    ];

    private readonly List<Statement> _statements = [];
    private readonly List<Statement> _named = [];

    public ShuffledLp(ReadOnlyMemory<byte> text, string name)
        : base(text)
    {
        var tokens = new LpTokens(text.Span);
        if (!IsHeading(tokens, Senses))
        {
            throw Fault(name, tokens.Start, "Only CPLEX's LP format, which opens with a line such as 'Minimize', can "
                + "be shuffled. Have your solver write the model as MPS.");
        }

        tokens.Advance();
        _statements.Add(Read(ref tokens, isObjective: true));
        if (IsHeading(tokens, ConstraintHeadings))
        {
            tokens = tokens.Word.Length > "st".Length && !tokens.Word.Contains((byte)'.') ? tokens.Next() : tokens;
            tokens.Advance();
            while (tokens.Kind != LpToken.End && !IsHeading(tokens, LaterHeadings))
            {
                _statements.Add(Read(ref tokens, isObjective: false));
            }
        }

        _named.AddRange(_statements.Where(statement => statement.MayMove));
    }

    protected override void Write(SeededRandom random, Stream output)
    {
        ReadOnlySpan<byte> all = Text.Span;
        Statement[] named = Shuffled(_named, random);
        List<Range> terms = [];
        (int written, int next) = (0, 0);
        foreach (Statement place in _statements)
        {
            Statement statement = place.MayMove ? named[next++] : place;
            output.Write(all[written..place.Whole.Start]);
            output.Write(all[statement.Whole.Start..statement.Terms.Start]);
            WriteTerms(statement.Terms, terms, random, output);
            output.Write(all[statement.Terms.End..statement.Whole.End]);
            written = place.Whole.End.Value;
        }

        output.Write(all[written..]);
    }

    private static bool IsHeading(LpTokens tokens, string[] headings)
    {
        if (tokens is not { Kind: LpToken.Name, StartsLine: true, IsLabel: false })
        {
            return false;
        }

        foreach (string heading in headings)
        {
            if (Ascii.EqualsIgnoreCase(tokens.Word, heading))
            {
                return true;
            }
        }

        return false;
    }

    private static bool EndsSection(LpTokens tokens) =>
        tokens.Kind == LpToken.End || IsHeading(tokens, ConstraintHeadings) || IsHeading(tokens, LaterHeadings);

    /// <summary>Moves past a sign, a coefficient and a variable. Only the first term may lack its sign.</summary>
    private static bool TakeTerm(ref LpTokens tokens, bool isFirst)
    {
        LpTokens ahead = tokens;
        bool isSigned = ahead.Take(LpToken.Sign);
        ahead.Take(LpToken.Number);
        bool isTerm = (isSigned || isFirst) && !EndsSection(ahead) && !ahead.IsLabel && ahead.Take(LpToken.Name);
        tokens = isTerm ? ahead : tokens;
        return isTerm;
    }

    private static Statement Read(ref LpTokens tokens, bool isObjective)
    {
        (int start, bool isNamed, bool startsLine) = (tokens.Start, tokens.IsLabel, tokens.StartsLine);
        tokens = isNamed ? tokens.Next().Next() : tokens;
        (int first, bool hasTerms) = (tokens.Start, false);
        while (TakeTerm(ref tokens, isFirst: !hasTerms))
        {
            hasTerms = true;
        }

        bool isLinear = hasTerms && (isObjective ? EndsSection(tokens) : tokens.Kind == LpToken.Relation);
        Range terms = isLinear ? first..tokens.LastEnd : start..start;
        bool isWhole = !isObjective && TakeConstraint(ref tokens, hasTerms, mustAdvance: tokens.Start == start);
        while (isObjective && !EndsSection(tokens))
        {
            tokens.Advance();
        }

        return new(start..Math.Max(start, tokens.LastEnd), terms, MayMove: isNamed && isWhole && startsLine);
    }

    /// <summary>Moves to the next constraint. True if this one ended with a number that ends a line.</summary>
    private static bool TakeConstraint(ref LpTokens tokens, bool hasVariable, bool mustAdvance)
    {
        for (; mustAdvance || !(EndsSection(tokens) || tokens.IsLabel); mustAdvance = false)
        {
            hasVariable |= tokens.Kind == LpToken.Name;
            if (!hasVariable || !tokens.Take(LpToken.Relation))
            {
                tokens.Advance();
                continue;
            }

            tokens.Take(LpToken.Sign);
            if (tokens.Take(LpToken.Number) && tokens is { StartsLine: true, Kind: not LpToken.Other })
            {
                return true;
            }
        }

        return false;
    }

    private void WriteTerms(Range range, List<Range> terms, SeededRandom random, Stream output)
    {
        terms.Clear();
        var tokens = new LpTokens(Text.Span[..range.End], range.Start.Value);
        for (int start = tokens.Start; TakeTerm(ref tokens, isFirst: terms.Count == 0); start = tokens.Start)
        {
            terms.Add(start..tokens.LastEnd);
        }

        random.Shuffle(CollectionsMarshal.AsSpan(terms));
        int length = 0;
        foreach (Range term in terms)
        {
            ReadOnlySpan<byte> text = Text.Span[term];
            output.Write(length == 0 ? [] : length + text.Length > LineLength ? "\n "u8 : " "u8);
            output.Write(length == 0 || text[0] is (byte)'+' or (byte)'-' ? [] : "+ "u8);
            output.Write(text);
            length = (length + text.Length > LineLength ? 0 : length) + text.Length + 1;
        }
    }

    /// <param name="Whole">From its first token to its last.</param>
    /// <param name="Terms">The sum that may be reordered; empty if there is none.</param>
    /// <param name="MayMove">Whether it is a whole constraint with a name.</param>
    private readonly record struct Statement(Range Whole, Range Terms, bool MayMove);
}
