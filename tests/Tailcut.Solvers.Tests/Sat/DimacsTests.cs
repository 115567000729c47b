using System.Text;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Tests.Sat;

public class DimacsTests
{
    private const string Clean = "p cnf 3 2\n1 -2 0\n2 3 -1 0\n";

    [Theory]
    [InlineData("c a comment\nc\np cnf 3 2\n1 -2 0\nc another\n2 3 -1 0")]
    [InlineData("p cnf 3 2\r\n1 -2 0\r\n\r\n2 3 -1 0\r\n\u001A")]
    [InlineData("c old Mac\rp cnf 3 2\r1 -2 0\rc x\r2 3 -1 0\r")]
    [InlineData("  P  CNF\t3   2 \n\t1\n-2\n0 2\nc inside a clause\n+3 -1 0 c after one\n")]
    [InlineData("p cnf 3 2\n 1 -2 0\n2 3 -1 0\n%\n0\n\n")]
    public void Reads_the_forms_found_in_the_wild(string text)
    {
        List<string> warnings = [];
        Assert.Equal(Clean, Written(Read(text, warnings.Add)));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Reads_any_unicode_encoding(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes("c café\n" + Clean)];
        Assert.Equal(Clean, Written(Dimacs.Read(new MemoryStream(bytes), "f.cnf")));
    }

    [Theory]
    [InlineData("p cnf 2 2\n1 -2 0\n2 3 -1 0\n", "f.cnf:1: The header says 2 variables, but variable 3 occurs")]
    [InlineData("c\np cnf 3 1\n1 -2 0\n2 3 -1 0\n", "f.cnf:2: The header says 1 clauses, but the file has 2")]
    [InlineData("p cnf 3 900000000\n1 -2 0\n2 3 -1 0\n", "cut short")]
    [InlineData("p cnf 3 2\n1 -2 0 2 3\n-1\n", "f.cnf:3: The last clause has no closing 0")]
    [InlineData("My formula, 2nd try\n" + Clean, "f.cnf:1: The text above the header")]
    public void Warns_of_what_it_reads_past(string text, string warning)
    {
        List<string> warnings = [];
        Assert.Equal(Clean, Written(Read(text, warnings.Add)));
        Assert.Contains(warning, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("p wcnf 2 2 9\n9 1 2 0\n", "WCNF")]
    [InlineData("c new style\nh 1 2 0\n3 -1 0\n", "WCNF")]
    [InlineData("3 -1 0\nh 1 2 0\n", "WCNF")]
    [InlineData("* #variable= 2 #constraint= 1\n+1 x1 +2 x2 >= 1 ;\n", "OPB")]
    [InlineData("1 ~x1 2 x2 >= 1 ;\n", "OPB")]
    [InlineData("min: 1 x1 ;\n", "OPB")]
    [InlineData("11\np edge 3 3\n\0\u0001", "binary form")]
    [InlineData("p edge 3 1\ne 1 2\n", "extension .col")]
    public void A_file_of_another_format_is_refused_by_that_name(string text, string format)
    {
        using var file = new MemoryStream(System.Text.Encoding.ASCII.GetBytes(text));
        Assert.Contains(format, Assert.Throws<InputException>(() => Dimacs.Read(file, "f")).Message);
    }

    [Fact]
    public void Keeps_empty_repeating_and_tautological_clauses()
    {
        const string Odd = "p cnf 5 3\n0\n1 1 0\n2 -2 0\n";
        Assert.Equal(Odd, Written(Read(Odd)));
    }

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("c only\n1 2 0\n", 2, "before the header")]
    [InlineData("<html>\n<body>\n", 1, "'<html>'")]
    [InlineData("p knf 3 2\n", 1, "'p knf'")]
    [InlineData("p cnf 3\n1 0\n", 1, "number of clauses")]
    [InlineData("p cnf -3 1\n", 1, "number of variables")]
    [InlineData("p cnf 3 1 7\n", 1, "'7' follows")]
    [InlineData("p cnf 2000000000 1\n1 0\n", 1, "limit")]
    [InlineData("p cnf 3 3\n1 0\n2 3\n\n", 3, "cut short")]
    [InlineData("p cnf 3 2\n1 0\n2 3", 3, "cut short")]
    [InlineData("p cnf 3 2\r\n1 0\r\n2 -", 3, "'-'")]
    [InlineData("p cnf 3 2\r1 0\r2x 0\r", 3, "'2x'")]
    [InlineData("p cnf 3 1\n1,2,0\n", 2, "'1,2,0'")]
    [InlineData("p cnf 3 1\n1.5 0\n", 2, "'1.5'")]
    [InlineData("p cnf 3 1\n1\u00A02 0\n", 2, "\\u00A0")]
    [InlineData("p cnf 3 1\n1 0\n\0\0\0", 3, "\\u0000")]
    [InlineData("p cnf 3 1\n4294967297 0\n", 2, "limit")]
    [InlineData("p cnf 3 1\n18446744073709551617 0\n", 2, "'18446744073709551617'")]
    [InlineData("p cnf 3 1\n1 0\np cnf 3 1\n", 3, "second header")]
    [InlineData("p cnf 3 2\n1 0\n% remark\n-1 0\n", 4, "goes on after")]
    public void Refuses_a_malformed_file_with_its_line(string text, int line, string cause)
    {
        InputException fault = Assert.Throws<InputException>(() => Read(text));
        Assert.Equal(("f.cnf", line), (fault.File, fault.Line));
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void No_word_or_line_end_is_split_by_the_buffer()
    {
        string text = Written(Formulas.RandomKSat(3, 100_000, 4_000, seed: 1));
        for (int shift = 0; shift < 50; shift++)
        {
            string padded = $"c {new string('x', 70_000 + shift)}\n{text}".ReplaceLineEndings("\r\n");
            Assert.Equal(text, Written(Read(padded)));
            Assert.Equal(4_003, Assert.Throws<InputException>(() => Read(padded + "x")).Line);
        }
    }

    [Fact]
    public void A_built_formula_does_not_change_with_its_builder()
    {
        FormulaBuilder builder = new FormulaBuilder().AddClause(1, -2).AddClause(2, 3, -1);
        Formula formula = builder.Build();
        Assert.Throws<ArgumentOutOfRangeException>(() => builder.AddClause(4, 0));
        Assert.Equal([9], builder.AddClause(9).Build()[2].ToArray());
        Assert.Equal(Clean, Written(formula));
    }

    [Fact]
    public void The_checker_passes_only_whole_models()
    {
        Formula formula = Read(Clean);
        Assert.True(formula.IsSatisfiedBy(SatAnswer.Satisfiable([true, true, false])));
        Assert.False(formula.IsSatisfiedBy(SatAnswer.Satisfiable([true, false, false])));
        Assert.False(formula.IsSatisfiedBy(SatAnswer.Satisfiable([true, true])));
        Assert.False(formula.IsSatisfiedBy(SatAnswer.Unsatisfiable));
    }

    internal static string Written(Formula formula)
    {
        var stream = new MemoryStream();
        Dimacs.Write(formula, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static Formula Read(string text, Action<string>? warn = null) =>
        Dimacs.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f.cnf", warn);
}
