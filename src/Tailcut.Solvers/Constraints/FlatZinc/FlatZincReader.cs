using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>
/// Reads the items of a FlatZinc file. Constraints are stated at the end, once it is known which variables are one.
/// </summary>
internal sealed class FlatZincReader(Lexer lexer, Action<string> warn)
{
    private readonly TermReader _terms = new(lexer);
    private readonly Declarations _variables = new();
    private readonly List<Item> _constraints = [];
    private readonly List<Term> _derived = [];

    // The variables whose declared bounds pass the limit, with the place of the declaration.
    private readonly Dictionary<Term, (Bounds Range, int Position)> _wide = [];
    private readonly List<(Item Values, bool IsBoolean, Bounds[]? Indices)> _outputs = [];

    public FlatZincModel Read()
    {
        while (!lexer.Accept("solve"u8))
        {
            if (lexer.Accept("constraint"u8))
            {
                ReadConstraint();
            }
            else if (lexer.Accept("predicate"u8))
            {
                lexer.SkipPast(';');
            }
            else
            {
                ReadDeclaration();
            }
        }

        var statement = new Statement();
        var read = new Resolver(lexer, statement, _variables.AddTo(statement));
        statement.Derived.AddRange(_derived.Select(read.Var));
        StateConstraints(read);
        RestartRule? restarts = ReadSolve(read);
        Output[] outputs = [.. _outputs.Select(output =>
        {
            read.Item = output.Values;
            Var[] variables = Array.ConvertAll<Term, Var>(read.Item.Arguments, output.IsBoolean ? read.Flag : read.Var);
            return new Output(read.Item.Name, variables, output.IsBoolean, output.Indices);
        })];
        statement.Shown = [.. outputs.SelectMany(output => output.Vars).Distinct()];
        Widen(read);
        return new FlatZincModel(statement, outputs, restarts);
    }

    private void ReadConstraint()
    {
        Name name = lexer.ReadName();
        lexer.Expect('(');
        var item = new Item(lexer.Word(name), _terms.ReadList(')'), Strength.Default, name.Start);
        while (_terms.ReadAnnotation() is { } annotation)
        {
            item = annotation.Name switch
            {
                "domain" or "domain_propagation" => item with { Strength = Strength.Domain },
                "bounds" or "bounds_propagation" or "boundsZ" or "boundsR" or "boundsD" =>
                    item with { Strength = Strength.Bounds },
                "val" or "value_propagation" => item with { Strength = Strength.Value },
                _ => item,
            };
        }

        lexer.Expect(';');
        if (item is { Name: "bool2int" or "int_eq" or "bool_eq", Arguments: [var one, var other] }
            && (one.Kind, other.Kind) is (TermKind.Variable, TermKind.Variable)
            && !_wide.ContainsKey(one) && !_wide.ContainsKey(other))
        {
            _variables.Merge(one, other);
        }
        else
        {
            _constraints.Add(item);
        }
    }

    private void ReadDeclaration()
    {
        int? length = lexer.Accept("array"u8) ? ReadLength() : null;
        bool isVariable = lexer.Accept("var"u8);
        bool isBoolean = lexer.Accept("bool"u8);
        (Domain domain, Bounds? wide) = isBoolean ? (Domain.Boolean, null) : ReadType(isVariable);
        lexer.Expect(':');
        Name name = lexer.ReadName();
        (Annotation? output, bool isDerived) = (null, false);
        while (_terms.ReadAnnotation() is { } annotation)
        {
            output = annotation.Name is "output_var" or "output_array" ? annotation : output;
            isDerived |= annotation.Name is "is_defined_var" or "var_is_introduced";
        }

        bool isNew = !lexer.Accept('=');
        Term value = !isNew ? _terms.Read()
            : !isVariable ? throw lexer.Expected("'=' and the parameter's value")
            : NewVariables(length, domain, name);
        lexer.Expect(';');
        if (length != value.Items?.Length)
        {
            throw lexer.Error(name.Start, $"{lexer.Quote(name)} does not have as many items as its type says.");
        }

        foreach (Term item in isVariable ? value.Items ?? new ReadOnlySpan<Term>(in value) : [])
        {
            if (wide is not null && (isNew || _wide.ContainsKey(item)))
            {
                Bounds old = _wide.TryGetValue(item, out (Bounds Range, int) known) ? known.Range : wide;
                _wide[item] = (new Bounds(Math.Max(old.Low, wide.Low), Math.Min(old.High, wide.High)), name.Start);
            }

            Confine(item, _wide.ContainsKey(item) || wide is null ? domain : DomainOf(wide, name.Start), name);
        }

        _terms.Declare(name, value);
        _derived.AddRange(isDerived && value.Kind == TermKind.Variable ? [value] : []);
        if (output is not null)
        {
            var values = new Item(lexer.Text(name), value.Items ?? [value], Strength.Default, name.Start);
            _outputs.Add((values, isBoolean, length is { } size ? IndicesOf(output, size, name) : null));
        }
    }

    private int ReadLength()
    {
        lexer.Expect('[');
        int start = lexer.Position;
        long length = _terms.ReadList(']') is [{ Content: Bounds(1, >= 0 and var last) }]
            ? last
            : throw lexer.Error(start, "A FlatZinc array has the indices 1..n. Compile a MiniZinc model first.");
        lexer.Expect("of"u8);
        return length <= Declarations.MaxCount
            ? (int)length
            : throw lexer.Error(start, $"The array passes the limit of {Declarations.MaxCount:N0} items.");
    }

    /// <summary>An array of so many, or with no length a single one.</summary>
    private Term NewVariables(int? length, Domain domain, Name name)
    {
        if (_variables.Count + (length ?? 1) > Declarations.MaxCount)
        {
            throw lexer.Error(name.Start, $"The model passes the limit of {Declarations.MaxCount:N0} variables.");
        }

        return length is { } count
            ? Term.Array([.. Enumerable.Range(0, count).Select(_ => _variables.Add(domain))])
            : _variables.Add(domain);
    }

    /// <summary>The domain, and the declared bounds if they pass the limit.</summary>
    private (Domain Domain, Bounds? Wide) ReadType(bool isVariable)
    {
        int first = lexer.Peek();
        int start = lexer.Position;
        if (lexer.Accept("set"u8))
        {
            lexer.Expect("of"u8);
            first = isVariable ? throw lexer.Error(start, Refusals.Sets) : lexer.Peek();
        }

        Term type = lexer.Accept("int"u8) ? new Term(TermKind.Set, Content: Domain.Unbounded)
            : lexer.Accept("float"u8) ? Term.Float(0)
            : first == '{' || Lexer.StartsNumber(first) ? _terms.Read()
            : throw lexer.Expected(isVariable ? "a type" : "a FlatZinc declaration, constraint or solve item");
        if (isVariable && type.Content is Bounds(var low, var high) wide && low <= high
            && (low < -Domain.Limit || high > Domain.Limit))
        {
            return (Domain.Unbounded, wide);
        }

        return (type.Kind != TermKind.Float
            ? Resolver.DomainOf(type, lexer, start) ?? throw lexer.Error(start, "Expected a type, but found a number.")
            : isVariable ? throw lexer.Error(start, Refusals.Floats) : Domain.Unbounded, null);
    }

    private Domain DomainOf(Bounds range, int position) =>
        Resolver.DomainOf(new Term(TermKind.Range, Content: range), lexer, position)!;

    /// <summary>Gives the wide variables two digits, or where that cannot be done cuts them to the limit.</summary>
    private void Widen(Resolver read)
    {
        Statement statement = read.Statement;
        WideValues.Widen(statement, _wide
            .Where(it => statement[read.Var(it.Key)] == Domain.Unbounded && it.Value.Range.Low <= it.Value.Range.High)
            .ToDictionary(it => read.Var(it.Key), it => (it.Value.Range.Low, it.Value.Range.High)));
        foreach ((Term term, (Bounds range, int position)) in _wide)
        {
            if (read.Var(term) is var x && !statement.HighDigits.ContainsKey(x))
            {
                statement[x] = statement[x].Intersect(DomainOf(range, position));
            }
        }
    }

    private void Confine(Term value, Domain domain, Name name)
    {
        if (value.Kind == TermKind.Variable)
        {
            _variables.Restrict(value, domain);
        }
        else if (!value.IsConstant || !domain.Contains(value.Number))
        {
            Term[] arguments = [value, new Term(TermKind.Set, Content: domain)];
            _constraints.Add(value.IsConstant
                ? new Item("set_in", arguments, Strength.Default, name.Start)
                : throw lexer.Error(name.Start, $"{lexer.Quote(name)} is given a value of another type."));
        }
    }

    private Bounds[] IndicesOf(Annotation output, int length, Name name)
    {
        Bounds?[] ranges = output.Arguments is [{ Items: [_, ..] items }]
            ? Array.ConvertAll(
                items, item => item.Content is Domain { IsEmpty: true } ? new(1, 0) : item.Content as Bounds)
            : [null];
        double size = ranges.Aggregate(
            1.0, (product, range) => range is null ? double.NaN : product * Math.Max(0, 1.0 + range.High - range.Low));
        return size == length
            ? [.. ranges.OfType<Bounds>()]
            : throw lexer.Error(name.Start, $"The output_array ranges of {lexer.Quote(name)} do not fit its length.");
    }

    private void StateConstraints(Resolver read)
    {
        (var builtins, var globals) = (new Builtins(read), new GlobalReader(read));
        foreach (Item item in _constraints)
        {
            read.Item = item;
            if (!builtins.TryState(item) && !globals.TryState(item))
            {
                throw read.Error(Refusals.Unknown(item));
            }
        }
    }

    private RestartRule? ReadSolve(Resolver read)
    {
        var solve = new Item("solve", [], Strength.Default, lexer.Position);
        var search = new SearchAnnotations(read, warn);
        read.Item = solve;
        while (_terms.ReadAnnotation() is { } annotation)
        {
            search.Read(annotation);
        }

        read.Item = solve;
        if (!lexer.Accept("satisfy"u8))
        {
            bool isMaximum = lexer.Accept("maximize"u8);
            read.Statement.Objective = isMaximum || lexer.Accept("minimize"u8)
                ? new Objective(read.Var(_terms.Read()), isMaximum)
                : throw lexer.Expected("satisfy, minimize or maximize");
        }

        lexer.Expect(';');
        return lexer.Peek() == Lexer.End ? search.Restarts : throw lexer.Expected("nothing after the solve item");
    }
}
