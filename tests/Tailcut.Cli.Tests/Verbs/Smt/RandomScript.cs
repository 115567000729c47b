namespace Tailcut.Cli.Tests.Verbs.Smt;

/// <summary>
/// Writes SMT-LIB with scopes, definitions, datatypes, named assertions, shadowed and quoted symbols, and some errors.
/// Its replies do not depend on how the solver searches.
/// </summary>
internal sealed class RandomScript(int seed)
{
    private static readonly string[] Stems = ["x", "|a b;|", "$h@0", "|)(|", "|y|", "%l", "|1st|", "abs"];

    private readonly Random _random = new(seed);
    private readonly List<string> _lines = [];
    private readonly List<(string Name, string Sort)> _known = [];
    private readonly Stack<int> _scopes = [];
    private int _count;

    public string Write(int commands)
    {
        _lines.Add($"(set-option :print-success {(seed % 3 == 0 ? "true" : "false")})");
        _lines.Add("(declare-datatypes ((L 0)) (((none) (more (top Int) (rest L)))))");
        _lines.Add("(declare-const first Int)");
        while (_lines.Count < commands)
        {
            AddCommand();
        }

        return string.Join('\n', [.. _lines, "(check-sat)", "(reset)", ""]);
    }

    private void AddCommand()
    {
        switch (_random.Next(24))
        {
            case < 4:
                string sort = Pick(["Int", "Int", "Bool", "L"]);
                _lines.Add($"(declare-const {Introduce(sort)} {sort}) ; a comment (");
                break;
            case < 6:
                string bound = Name("Int") ?? "v", body = Number(2);
                _lines.Add($"(define-fun {Introduce("function")} (({bound} Int)) Int (+ {bound} {body}))");
                break;
            case < 13:
                _lines.Add($"(assert {Truth(2)})");
                break;
            case < 15:
                string truth = Truth(2);
                _lines.Add($"(assert (! {truth} :named {Introduce("Bool")}))");
                break;
            case < 17:
                _scopes.Push(_known.Count);
                _lines.Add("(push 1)");
                break;
            case < 19 when _scopes.TryPop(out int kept):
                _known.RemoveRange(kept, _known.Count - kept);
                _lines.Add("(pop 1)");
                break;
            case 19:
                _lines.Add($"(check-sat-assuming ({Name("Bool")}))");
                break;
            case 20 or 22:
                // An error, which would be none if the assertion came after the declaration.
                string early = Introduce("Bool");
                _lines.AddRange($"(assert (and {early} (not {early})))", $"(declare-const {early} Bool)");
                break;
            case 21:
                _lines.Add("(echo \"sat ) |\")");
                break;
            default:
                _lines.Add("(check-sat)");
                break;
        }
    }

    /// <summary>A name that is free now, though a closed scope may have used it.</summary>
    private string Introduce(string sort)
    {
        string stem = Pick(Stems), name = stem;
        while (_known.Exists(known => known.Name == name) || (name == "abs" && sort == "function"))
        {
            name = stem.Insert(stem.Length - (stem[0] == '|' ? 1 : 0), $"{_count++}");
        }

        _known.Add((name, sort));
        return name;
    }

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];

    private string? Name(string sort) =>
        _known.FindAll(known => known.Sort == sort) is [_, ..] found ? found[_random.Next(found.Count)].Name : null;

    private string Number(int depth) => _random.Next(depth == 0 ? 3 : 7) switch
    {
        0 => $"{_random.Next(4)}",
        < 3 => Name("Int") ?? "1",
        3 => $"(+ {Number(depth - 1)} {Number(depth - 1)})",
        4 when Name("function") is { } function => $"({function} {Number(depth - 1)})",
        5 => $"(let (({Name("Int") ?? "v"} {Number(depth - 1)})) {Number(depth - 1)})",
        _ => $"(top {Name("L") ?? "(more 2 none)"})",
    };

    private string Truth(int depth) => _random.Next(depth == 0 ? 4 : 7) switch
    {
        0 => Name("Bool") ?? "true",
        1 => $"(is-more {Name("L") ?? "(more 2 none)"})",
        < 4 => $"({Pick(["<=", ">=", "distinct"])} {Number(1)} {Number(1)})",
        4 => $"(not {Truth(depth - 1)})",
        _ => $"(or {Truth(depth - 1)}\n  {Truth(depth - 1)})",
    };
}
