using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Congruence closure (Biere, Fazekas, Fleury and Froleyks 2024): gates that compute the same function of equivalent
/// inputs have equivalent outputs. It merges two copies of a circuit gate by gate, with no search.
/// </summary>
internal sealed class Congruence(ClauseDatabase clauses, Circuit circuit, Representatives classes)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly CompressedRows<int> _uses = circuit.IndexUses(clauses.Variables.Count, classes);

    // For each function of representatives, a gate that computes it and the literal that has its value.
    private readonly Dictionary<(VariableSet Inputs, byte Table), (int Gate, Lit Value)> _tables = new(circuit.Count);
    private readonly Dictionary<ulong, int> _conjunctions = [];

    // The members of each class form a ring. The smaller class is merged into the larger.
    private readonly int[] _nextMember = [.. Enumerable.Range(0, clauses.Variables.Count)];
    private readonly int[] _merged = new int[clauses.Variables.Count];

    private readonly Vec<int> _pending = new();
    private readonly Vec<Lit> _inputs = new();
    private readonly Vec<Lit> _otherInputs = new();
    private readonly Vec<Lit> _lemma = new();
    private readonly Vec<int> _cases = new();

    public void Close(CancellationToken stop)
    {
        int facts = _trail.Count;
        for (int next = 0; (next < circuit.Count || _pending.Count > 0) && !stop.IsCancellationRequested;)
        {
            Visit(_pending.Count > 0 ? _pending.Pop() : next++);
            if (clauses.IsRefuted)
            {
                return;
            }

            while (facts < _trail.Count)
            {
                _pending.AddRange(_uses[_trail[facts++].Var]);
            }
        }
    }

    private void Visit(int index)
    {
        Gate gate = circuit[index];
        if (!gate.IsWide)
        {
            VisitTable(index, circuit.InputsOf(gate), gate.Table);
        }
        else if (!TryNormalize(gate, _inputs))
        {
            Conclude(~gate.Output, index);
        }
        else if (_inputs.Count <= Gate.MaxTableInputs)
        {
            VisitTable(index, _inputs.Span, 0x80);
        }
        else
        {
            VisitConjunction(index);
        }
    }

    /// <summary>Inputs that are missing count as true.</summary>
    private void VisitTable(int index, ReadOnlySpan<Lit> inputs, byte function)
    {
        VariableSet support = VariableSet.Empty;
        foreach (Lit input in inputs)
        {
            support = _trail.Values[input] == 0 ? support.With(classes.Of(input).Var) : support;
        }

        byte table = Tabulate(inputs, function, support);
        for (int place = Gate.MaxTableInputs - 1; place >= 0; place--)
        {
            bool isIrrelevant = ((table ^ (table << (1 << place))) & Gate.Columns[place]) == 0;
            if (isIrrelevant && support[place] != VariableSet.None)
            {
                support = support.Without(place);
                table = Tabulate(inputs, function, support);
            }
        }

        // A function and its negation share one entry: the one that is false in row 0.
        Lit value = (table & 1) == 0 ? circuit[index].Output : ~circuit[index].Output;
        table = (table & 1) == 0 ? table : (byte)~table;
        if (table == 0)
        {
            Conclude(~value, index);
        }
        else if (table == Gate.Columns[0])
        {
            Equate(value, Lit.Positive(support.A), index, index);
        }
        else if (!_tables.TryAdd((support, table), (index, value)))
        {
            (int other, Lit otherValue) = _tables[(support, table)];
            Equate(value, otherValue, index, other);
        }
    }

    /// <summary>A gate's table over the support. An input outside the support has no effect, or is a fact.</summary>
    private byte Tabulate(ReadOnlySpan<Lit> inputs, byte function, VariableSet support)
    {
        Span<ulong> columns = [0xFF, 0xFF, 0xFF];
        for (int place = 0; place < inputs.Length; place++)
        {
            Lit input = classes.Of(inputs[place]);
            ulong column = support.PlaceOf(input.Var) is < Gate.MaxTableInputs and var at ? Gate.Columns[at] : 0u;
            columns[place] = _trail.Values[input] != 0 ? (_trail.Values[input] > 0 ? 0xFFu : 0)
                : input.Sign > 0 ? column : ~column;
        }

        return (byte)Gate.Evaluate(
            function, Vector256.Create(columns[0]), Vector256.Create(columns[1]), Vector256.Create(columns[2]))[0];
    }

    private void VisitConjunction(int index)
    {
        ulong hash = 0;
        foreach (Lit input in _inputs)
        {
            hash = SeededRandom.Mix(hash + (uint)input.Code + 1);
        }

        if (!_conjunctions.TryAdd(hash, index) && _conjunctions[hash] is var other
            && TryNormalize(circuit[other], _otherInputs) && _otherInputs.Span.SequenceEqual(_inputs.Span))
        {
            Equate(circuit[index].Output, circuit[other].Output, index, other);
        }
    }

    /// <summary>Lists the distinct open inputs of a conjunction in order. False if they cannot all be true.</summary>
    private bool TryNormalize(Gate gate, Vec<Lit> inputs)
    {
        Span<Lit> sorted = inputs.Resize(gate.Arity);
        for (int place = 0; place < sorted.Length; place++)
        {
            sorted[place] = classes.Of(circuit.InputsOf(gate)[place]);
        }

        MemoryMarshal.Cast<Lit, int>(sorted).Sort();
        int kept = 0;
        foreach (Lit input in sorted)
        {
            if (_trail.Values[input] < 0 || (kept > 0 && sorted[kept - 1] == ~input))
            {
                return false;
            }

            if (_trail.Values[input] == 0 && (kept == 0 || sorted[kept - 1] != input))
            {
                sorted[kept++] = input;
            }
        }

        inputs.Resize(kept);
        return true;
    }

    private void Conclude(Lit fact, int gate)
    {
        if (_trail.Values[fact] <= 0)
        {
            WriteCases([classes.Of(fact)], gate, gate, isDeletion: false);
            classes.AddFact(classes.Of(fact));
        }
    }

    private void Equate(Lit one, Lit other, int gate, int otherGate)
    {
        (one, other) = (classes.Of(one), classes.Of(other));
        if (one == other)
        {
            return;
        }

        Imply(one, other, gate, otherGate);
        Imply(other, one, gate, otherGate);
        if (_trail.Values[one] == 0 && !clauses.IsRefuted)
        {
            (one, other) = _merged[one.Var] <= _merged[other.Var] ? (one, other) : (other, one);
            int member = one.Var;
            do
            {
                _pending.AddRange(_uses[member]);
            }
            while ((member = _nextMember[member]) != one.Var);
            (_nextMember[one.Var], _nextMember[other.Var]) = (_nextMember[other.Var], _nextMember[one.Var]);
            _merged[other.Var] += _merged[one.Var] + 1;
            classes.Merge(one, other);
        }
    }

    private void Imply(Lit from, Lit to, int gate, int otherGate)
    {
        if (_trail.Values[from] >= 0 && _trail.Values[to] <= 0 && !clauses.IsRefuted)
        {
            ReadOnlySpan<Lit> clause = from == ~to ? [to] : [~from, to];
            WriteCases(clause, gate, otherGate, isDeletion: false);
            int facts = _trail.Count;
            classes.AddImplication(from, to);
            if (facts == _trail.Count)
            {
                WriteCases(clause, gate, otherGate, isDeletion: true);
            }
        }
    }

    /// <summary>
    /// Proves a clause by cases on the inputs of two gates. With all inputs set, propagation evaluates both gates.
    /// </summary>
    private void WriteCases(ReadOnlySpan<Lit> clause, int gate, int otherGate, bool isDeletion)
    {
        if (clauses.Proof is not { } proof)
        {
            return;
        }

        _cases.Clear();
        foreach (Gate split in (ReadOnlySpan<Gate>)[circuit[gate], circuit[otherGate]])
        {
            foreach (Lit input in split.IsWide ? [] : circuit.InputsOf(split))
            {
                Lit lit = classes.Of(input);
                if (_trail.Values[lit] == 0 && !_cases.Span.Contains(lit.Var) && !clause.ContainsAny(lit, ~lit))
                {
                    _cases.Add(lit.Var);
                }
            }
        }

        for (int depth = _cases.Count; depth > 0; depth--)
        {
            for (int signs = 0; signs < 1 << depth; signs++)
            {
                _lemma.Clear();
                _lemma.AddRange(clause);
                for (int place = 0; place < depth; place++)
                {
                    _lemma.Add(Lit.Of(_cases[place], -((signs >> place) & 1)));
                }

                proof.Write(_lemma.Span, isDeletion);
            }
        }
    }
}
