using System.Text;
using System.Text.RegularExpressions;
using Tailcut.Solvers.Planning;

namespace Tailcut.Solvers.Tests.Planning;

public class PddlReaderTests
{
    internal const string Domain = """
        (define (domain house)
          (:requirements :strips :typing :equality :negative-preconditions)
          (:types kitchen - room room key)
          (:constants hall - room)
          (:predicates (at ?r - room) (locked ?r - room) (has ?k - key) (lies ?k - key ?r - room))
          (:action go
            :parameters (?from ?to - room)
            :precondition (and (at ?from) (not (= ?from ?to)) (not (locked ?to)))
            :effect (and (not (at ?from)) (at ?to)))
          (:action take
            :parameters (?k - key ?r - (either kitchen room))
            :precondition (and (at ?r) (and (lies ?k ?r)))
            :effect (has ?k))
          (:action unlock
            :parameters (?k - key ?r - kitchen)
            :precondition (and (has ?k) (at hall))
            :effect (not (locked ?r))))
        """;

    internal const string Problem = """
        (define (problem supper) (:domain house)
          (:objects study - room galley - kitchen brass - key)
          (:init (at hall) (locked galley) (lies brass study))
          (:goal (and (at galley) (not (at hall)))))
        """;

    internal const string Solution =
        "(go hall study) (take brass study) (go study hall) (unlock brass galley) (go hall galley)";

    [Fact]
    public void Types_constants_equality_and_negation_shape_the_plan() =>
        Assert.Equal(Solution, Solve(Read(Domain, Problem)));

    [Fact]
    public void Case_line_ends_comments_titles_encoding_and_order_do_not_matter()
    {
        static string Untidy(string text) => "My house\n(in-package \"PDDL\") ; (not closed\n"
            + text.ToUpperInvariant().Replace("(AT ?", "(AT?").Replace("- KEY", "-KEY")
                .Replace("\n", " ; café )\r\n\r\n");
        Assert.Equal(Solution, Solve(Read(Untidy(Problem), Untidy(Domain), Encoding.Unicode)));
        Assert.Equal(Solution, Solve(Read(Domain.Replace("\n", ";\r"), Problem)));
    }

    [Theory]
    [InlineData("(has ?k))", "(when (has ?k)))", "d:13:", "'when' takes two")]
    [InlineData("(has ?k))", "(or (has ?k)))", "d:13:", "'or' cannot stand here")]
    [InlineData("(has ?k))", "(increase (fuel) 1))", "d:13:", ":numeric-fluents")]
    [InlineData("(has ?k))", "(increase (total-cost) much))", "d:13:", "a number from 0")]
    [InlineData("(not (locked ?to))", "(> (fuel) 1)", "d:8:", ":numeric-fluents")]
    [InlineData("(not (locked ?to))", "(exists (?k) (has ?k)) (has ?k)", "d:8:", "'?k' is not a parameter")]
    [InlineData("(:constants hall - room)", "(:derived (has ?k) (at ?k))", "d:4:", ":derived-predicates")]
    [InlineData("(:init", "(:init (= (fuel) 0)", "p:3:", "function 'fuel' is not declared")]
    [InlineData("(:action take", "(:durative-action take", "d:10:", ":durative-actions")]
    [InlineData("(has ?k))", "(holds ?k))", "d:13:", "'holds' is not declared")]
    [InlineData("(has ?k))", "(has ?k ?r))", "d:13:", "here has 2")]
    [InlineData("(has ?k))", "(has ?x))", "d:13:", "'?x' is not a parameter")]
    [InlineData("(has ?k))", "(= ?k ?r))", "d:13:", "only in a precondition")]
    [InlineData("(has ?k))", "((has ?k)))", "d:13:", "'and' missing")]
    [InlineData("(:action take", "(:action go", "d:10:", "second action")]
    [InlineData(":effect (has", ":effects (has", "d:13:", "':effects'")]
    [InlineData("?from ?to - room", "?from ?from - room", "d:7:", "new parameter")]
    [InlineData("brass - key", "brass - metal", "p:2:", "'metal' is not declared")]
    [InlineData("(at galley)", "(at attic)", "p:4:", "'attic' is not declared")]
    [InlineData("(:goal", "(:aim", "p:4:", ":goal")]
    [InlineData("(at hall)))))", "(at hall))))", "p:1:", "never closed")]
    [InlineData("(at hall)))))", "(at hall))))))", "p:4:", "closes nothing")]
    [InlineData("(problem supper)", "(domain supper)", "p:1:", "one domain and one problem")]
    [InlineData("(define (problem", "(defun (problem", "p:1:", "not a PDDL")]
    public void A_fault_is_named_with_its_place(string old, string wrong, string place, string cause)
    {
        string message =
            Assert.Throws<InputException>(() => Read(Domain.Replace(old, wrong), Problem.Replace(old, wrong))).Message;
        Assert.StartsWith(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Every_truncation_and_every_lost_word_is_read_or_refused()
    {
        for (int length = 0; length < Domain.Length; length++)
        {
            Assert.Throws<InputException>(() => Read(Domain[..length], Problem));
        }

        foreach (Match word in Regex.Matches(Domain, @"[^\s()]+|\([^()]*\)"))
        {
            Exception? fault = Record.Exception(() => Solve(Read(Domain.Remove(word.Index, word.Length), Problem)));
            Assert.True(fault is null or InputException, $"without {word.Value}: {fault}");
        }
    }

    [Fact]
    public void Lists_may_be_nested_up_to_the_limit()
    {
        static string Nested(int depth) => "(define (problem p) (:goal "
            + string.Concat(Enumerable.Repeat("(and ", depth - 2)) + new string(')', depth);
        Assert.Equal("", Solve(Read(Domain, Nested(200))));
        Assert.Contains("limit of 200", Assert.Throws<InputException>(() => Read(Domain, Nested(201))).Message);
    }

    [Fact]
    public void Another_domains_name_is_a_warning()
    {
        List<string> warnings = [];
        Read(Domain, Problem.Replace(":domain house", ":domain barn"), warn: warnings.Add);
        Assert.Contains("'barn'", Assert.Single(warnings));
    }

    internal static PlanningProblem Read(
        string domain, string problem, Encoding? encoding = null, Action<string>? warn = null)
    {
        MemoryStream Open(string text) => new((encoding ?? Encoding.UTF8).GetBytes(text));
        return Pddl.Read(Open(domain), "d", Open(problem), "p", warn);
    }

    private static string Solve(PlanningProblem problem) =>
        string.Join(' ', Restart.Run(new PlanSearch(problem), new() { Seed = 1 }).Value.Actions);
}
