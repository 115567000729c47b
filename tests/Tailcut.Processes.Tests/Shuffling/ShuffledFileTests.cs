using System.Text;
using Tailcut.Processes.Shuffling;

namespace Tailcut.Processes.Tests.Shuffling;

public sealed class ShuffledFileTests
{
    private const string Script = """
        (set-logic ALL)
        (declare-const x Int) ; the first
        (assert (> x 1))
        (declare-const |y z| Int)
        (assert (! (> |y z| 2) :named second))
        (assert (> x 3))
        (push 1)
        (assert (< x 4))
        (assert (< x 5))
        (check-sat)

        """;

    private const string Formula = "c about\np cnf 4 4\n1 -2 3 0\nc ind 1 2 0\n-1\n4 0 2 3 4 0\n-3 -4 0\n%\n0\n";

    private const string Mps = """
        NAME          SMALL
        ROWS
         L  R1
         N  COST
         G  R2
         E  R3
        COLUMNS
            A         COST                 1   R1                   1
            M1        'MARKER'                 'INTORG'
            B         COST                 2   R2                   1
            B         R3                   1
            C         R1                   1   R3                   1
            M2        'MARKER'                 'INTEND'
            D         R2                   1
        RHS
            RHS       R1                   4
        ENDATA

        """;

    private const string Lp = """
        \ about
        Maximize
         gain: 3 x + 2.5e+1y - z
        Subject To
         one: x + y
           + z <= 4
         x - 2 y >= -1
         two: - x + 3 z = 2
         three: b = 1 -> x + y <= 2
         four: -5 <= x - z <= 5
        Bounds
         x <= 3
        End

        """;

    // Lock files name a copy by its seed alone. Never change these to make the test pass.
    public static TheoryData<string, string, string> Pinned => new()
    {
        {
            ".smt2", Script, """
            (set-logic ALL)
            (declare-const x Int)
            (declare-const |y z| Int)
            (assert (> x 3))
            (assert (! (> |y z| 2) :named second)) ; the first
            (assert (> x 1))
            (push 1)
            (assert (< x 5))
            (assert (< x 4))
            (check-sat)

            """
        },
        {
            ".cnf", Formula, """
            c about
            p cnf 4 4
            c ind 1 2 0
            -3 -4 0
            1 3 -2 0
            2 3 4 0
            4 -1 0
            %
            0

            """
        },
        {
            ".mps", Mps, """
            NAME          SMALL
            ROWS
             N  COST
             E  R3
             G  R2
             L  R1
            COLUMNS
                A         COST                 1   R1                   1
                D         R2                   1
                M1        'MARKER'                 'INTORG'
                C         R1                   1   R3                   1
                B         COST                 2   R2                   1
                B         R3                   1
                M2        'MARKER'                 'INTEND'
            RHS
                RHS       R1                   4
            ENDATA

            """
        },
        {
            ".lp", Lp, """
            \ about
            Maximize
             gain: 3 x + 2.5e+1y - z
            Subject To
             four: -5 <= x - z <= 5
             x - 2 y >= -1
             one: x + y + z <= 4
             three: b = 1 -> x + y <= 2
             two: + 3 z - x = 2
            Bounds
             x <= 3
            End

            """
        },
    };

    [Theory]
    [MemberData(nameof(Pinned))]
    public void A_seed_gives_the_same_copy_in_every_release(string extension, string text, string copy)
    {
        Assert.Equal(copy, Copy(extension, text, 2));
        Assert.Equal(text, Copy(extension, text, ShuffledFile.UnchangedSeed));
    }

    [Theory]
    [MemberData(nameof(Pinned))]
    public void A_file_as_Windows_saves_it_gives_the_same_copy(string extension, string text, string copy)
    {
        byte[] saved = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))];

        Assert.Equal(copy, Copy(extension, new MemoryStream(saved), 2).ReplaceLineEndings("\n"));
    }

    [Theory]
    [MemberData(nameof(Pinned))]
    public void A_damaged_file_is_copied_or_refused(string extension, string text, string copy) =>
        Mutator.Check(3000, [text, copy], mutant =>
        {
            try
            {
                string shuffled = Copy(extension, mutant, 2);
                Assert.True(extension != ".smt2" || Letters(shuffled) == Letters(mutant));
            }
            catch (InputException refusal)
            {
                Mutator.AssertPlain(refusal.Message);
            }
        });

    [Theory]
    [InlineData("(assert (f 1))(declare-fun f (Int) Bool)", "(assert (f 1))", "(declare-fun f")]
    [InlineData("(assert (! p :named |n|))(assert (not n))", ":named", "(not n)")]
    [InlineData("(assert (! p :named n))(define-fun d () Bool n)", ":named", "(define-fun")]
    [InlineData("(assert (is-a c))(declare-datatype T ((a)))", "(is-a c)", "(declare-datatype")]
    [InlineData("(assert p)(minimize x)(assert q)", "(assert p)", "(minimize x)")]
    [InlineData("(assert p)(pop 1)(assert q)", "(pop 1)", "(assert q)")]
    public void An_assertion_never_passes_what_it_depends_on(string script, string earlier, string later)
    {
        foreach (int seed in Enumerable.Range(2, 30))
        {
            string copy = Copy(".smt2", $"(assert a)(assert b){script}(assert c)", seed);

            Assert.Contains(earlier, copy.Split(later)[0], StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Nesting_has_no_limit()
    {
        string deep = $"(assert {string.Concat(Enumerable.Repeat("(not ", 1_000_000))}p{new string(')', 1_000_001)}";

        Assert.Contains(deep, Copy(".smt2", $"(declare-const p Bool){deep}(assert p)", 2), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(".smt2", "(assert p)\n(assert (and p\nq)", "in:2: This command lacks a closing parenthesis.")]
    [InlineData(".smt2", "(assert p)\n\n(echo \"a)", "in:3: A string in this command is never closed.")]
    [InlineData(".smt2", "(assert p))", "in:1: An SMT-LIB command must begin")]
    [InlineData(".cnf", "p cnf 2 1\na 1 0\n1 2 0\n", "in:2: 'a' is no literal.")]
    [InlineData(".cnf", "p wcnf 2 1\n1 2 0\n", "in:2: A DIMACS formula needs a line 'p cnf")]
    [InlineData(".mps", "NAME\nROWS\n N A\nCOLUMNS\n x A 1\n", "in: It has no COLUMNS section")]
    [InlineData(".lp", "/* a */\nmax: 3x;", "in:1: Only CPLEX's LP format")]
    [InlineData(".fzn", "solve satisfy;", "in: Only SMT-LIB 2 (.smt2)")]
    public void What_cannot_be_shuffled_is_refused(string extension, string text, string message) => Assert.StartsWith(
        message, Assert.Throws<InputException>(() => Copy(extension, text, 2)).Message, StringComparison.Ordinal);

    private static string Letters(string text) => string.Concat(text.Replace("\uFEFF", "").Order());

    private static string Copy(string extension, string text, int seed) =>
        Copy(extension, Mutator.StreamOf(text), seed);

    private static string Copy(string extension, Stream text, int seed)
    {
        var copy = new MemoryStream();
        ShuffledFile.ReaderFor("in", extension)(ShuffledFile.ReadText(text, "in")).Write(seed, copy);
        return Encoding.UTF8.GetString(copy.ToArray());
    }
}
