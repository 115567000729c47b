namespace Tailcut.Watching;

/// <summary>Reads the fields of a policy file that make a dynamic policy.</summary>
internal sealed class RulesReader(string path)
{
    private readonly List<Kind> _kinds = [];
    private WrittenRule? _rules;
    private int _ruleCount;
    private double? _patience, _fallback;
    private double _overhead;

    public bool HasRules => _rules is not null;

    /// <summary>False if the field is not one of these.</summary>
    public bool TryRead(string field, ref PolicyJson json)
    {
        switch (field)
        {
            case "rules":
                _rules = ReadRule(ref json, depth: 0);
                return true;
            case "patience":
                _patience = json.Cutoff();
                return true;
            case "fallback":
                _fallback = json.Cutoff();
                return true;
            case "overhead":
                _overhead = json.Cutoff(mayBeZero: true);
                return true;
            case "kinds":
                for (json.Require(json.IsList, "\"kinds\" must be a list."); json.Next();)
                {
                    json.Require(_kinds.Count < RuleSet.MaxKinds, $"a policy has at most {RuleSet.MaxKinds} kinds.");
                    _kinds.Add(ReadKind(ref json));
                }

                return true;
            default:
                return false;
        }
    }

    public DynamicPolicy PolicyIn(CostUnit unit)
    {
        List<Rule> rules = [];
        List<double[]> cutoffs = [];
        int count = Math.Max(1, _kinds.Count);
        _rules!.AddTo(rules, cutoffs, arrival: 0, count, path);
        var tree = new RuleTree([.. rules]);
        if (_kinds.Exists(kind => kind.Costs.Length != count || kind.Chances.Length != count
            || kind.Unsolved.Length != count || kind.Unsolved.Any(nodes => nodes.Length != tree.Count)))
        {
            throw new InputException(path, "its \"kinds\" do not match its rules. Learn it again.");
        }

        double[][] plans = [.. Enumerable.Range(0, count).Select(plan => cutoffs
            .Select(byPlan => byPlan[plan % byPlan.Length])
            .Select(unit.RoundUp).ToArray())];
        double longest = plans.Max(plan => tree.Longest(plan));
        var ruleSet = new RuleSet(unit, tree, plans, [.. _kinds], _patience ?? 20 * longest, _fallback ?? longest);
        return new DynamicPolicy(path, ruleSet with { Overhead = _overhead });
    }

    private static Kind ReadKind(ref PolicyJson json)
    {
        json.Require(json.IsObject, "a kind is an object.");
        var kind = new Kind(double.NaN, [], [], []);
        while (json.NextField() is { } field)
        {
            kind = field switch
            {
                "share" => kind with { Share = json.Number() },
                "costs" => kind with { Costs = json.Cutoffs(mayBeZero: true) },
                "chances" => kind with { Chances = json.Cutoffs(mayBeZero: true) },
                "unsolved" => kind with { Unsolved = ReadTable(ref json) },
                _ => throw json.Fault($"a kind has no {PolicyJson.Quote(field)}."),
            };
        }

        json.Require(kind.Share is > 0 and <= 1, "a kind's \"share\" must be above 0 and at most 1.");
        return kind;
    }

    private static double[][] ReadTable(ref PolicyJson json)
    {
        List<double[]> rows = [];
        for (json.Require(json.IsList, "\"unsolved\" must be a list of lists."); json.Next();)
        {
            rows.Add(json.Cutoffs(mayBeZero: true));
        }

        return [.. rows];
    }

    private WrittenRule ReadRule(ref PolicyJson json, int depth)
    {
        const int Latest = SummaryLayout.MaxHorizon;
        json.Require(json.IsObject, "a rule is an object, such as { \"cutoff\": 2 }.");
        if (depth > RuleTree.MaxDepth || ++_ruleCount > RuleTree.MaxRules)
        {
            throw json.Fault($"a policy has at most {RuleTree.MaxRules} rules, at most {RuleTree.MaxDepth} deep.");
        }

        var rule = new WrittenRule(json.Line);
        while (json.NextField() is { } field)
        {
            rule = field switch
            {
                "cutoff" => rule with { Cutoffs = json.Cutoffs(mayBeZero: depth > 0) },
                "at" => json.Number() is >= 1 and <= Latest and var reports && double.IsInteger(reports)
                    ? rule with { At = (int)reports }
                    : throw json.Fault($"\"at\" must be a number of reports, from 1 to {Latest}."),
                "if" => rule with { Summary = Summary.Parse(json.Text("if").Trim()) },
                "above" => (float)json.Number() is var threshold && float.IsFinite(threshold)
                    ? rule with { Threshold = threshold }
                    : throw json.Fault("\"above\" must be a number."),
                "then" => rule with { High = ReadRule(ref json, depth + 1) },
                "else" => rule with { Low = ReadRule(ref json, depth + 1) },
                _ => throw json.Fault("a rule may have \"cutoff\", \"at\", \"if\", \"above\", \"then\" and \"else\", "
                    + $"but no {PolicyJson.Quote(field)}."),
            };
        }

        return rule;
    }

    /// <summary>A rule as it stands in the file, where its fields come in any order.</summary>
    private sealed record WrittenRule(
        long Line, double[]? Cutoffs = null, int At = 0, Summary? Summary = null, float? Threshold = null,
        WrittenRule? Low = null, WrittenRule? High = null)
    {
        public void AddTo(List<Rule> rules, List<double[]> cutoffs, int arrival, int plans, string path)
        {
            Rule rule = this switch
            {
                { Summary: null, Threshold: null, Low: null, High: null, At: 0 } => new Rule(arrival),
                { Summary: { } summary, Threshold: { } threshold, Low: not null, High: not null } =>
                    new Rule(arrival, Math.Max(Math.Max(arrival, At), summary.Checkpoint), summary, threshold),
                _ => throw new InputException(path, Line, "a question needs \"if\", \"above\", \"then\" and \"else\"."),
            };
            if (rule.Holds ? Cutoffs is null || (Cutoffs.Length != 1 && Cutoffs.Length != plans) : Cutoffs is not null)
            {
                throw new InputException(path, Line, rule.Holds
                    ? "a run stays at this rule, so it needs a \"cutoff\": one number, or one for each kind."
                    : "this question is asked at once, so it cannot have a \"cutoff\".");
            }

            int node = rules.Count;
            rules.Add(rule);
            cutoffs.Add(Cutoffs ?? [0]);
            if (!rule.IsLeaf)
            {
                Low!.AddTo(rules, cutoffs, rule.Checkpoint, plans, path);
                rules[node] = rule with { High = rules.Count };
                High!.AddTo(rules, cutoffs, rule.Checkpoint, plans, path);
            }
        }
    }
}
