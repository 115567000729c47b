using System.Runtime.Intrinsics;
using Patterns = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Orders a circuit from its inputs to its outputs, and evaluates it on random inputs. Variables that always agree get
/// the same signature. The rest of the formula is ignored, so a signature is only a hint.
/// </summary>
internal sealed class Simulation(ClauseDatabase clauses, Circuit circuit, Representatives classes)
{
    public const int NoGate = -1;

    private const int Unordered = -2;
    private const int Rounds = 8;

    private readonly int[] _definitions = new int[clauses.Variables.Count];
    private readonly Vec<int> _order = new();
    private readonly Patterns[] _values = new Patterns[clauses.Variables.Count];
    private readonly ulong[] _signatures = new ulong[clauses.Variables.Count];
    private readonly bool[] _isFirstTrue = new bool[clauses.Variables.Count];

    /// <summary>The representatives, each after the inputs of its gate.</summary>
    public ReadOnlySpan<int> Order => _order.Span;

    /// <summary>The gate by which a variable was evaluated, or <see cref="NoGate"/> for an input.</summary>
    public int DefinitionOf(int variable) => _definitions[variable];

    /// <summary>The variable's literal that was false in the first pattern.</summary>
    public Lit Normal(int variable) => Lit.Of(variable, _isFirstTrue[variable] ? -1 : 1);

    /// <summary>A hash of the values of <see cref="Normal"/>, which is 0 if it was never true.</summary>
    public ulong SignatureOf(int variable) => _signatures[variable];

    public void Run(SeededRandom random)
    {
        Sort();
        for (int round = 0; round < Rounds; round++)
        {
            foreach (int variable in _order)
            {
                Patterns value = _values[variable] = _definitions[variable] == NoGate
                    ? Draw(variable, round, random)
                    : Evaluate(circuit[_definitions[variable]]);
                _isFirstTrue[variable] |= round == 0 && (value[0] & 1) != 0;
                value = _isFirstTrue[variable] ? ~value : value;
                ref ulong signature = ref _signatures[variable];
                for (int word = 0; word < Patterns.Count; word++)
                {
                    signature = (signature + value[word] + (value[word] >> 32)) * 0x9E3779B97F4A7C15;
                }
            }
        }
    }

    // Half of the rounds have few ones or few zeros, which reaches the rare values of wide gates and carry chains.
    private Patterns Draw(int variable, int round, SeededRandom random)
    {
        Span<ulong> words = [0, 0, 0, 0];
        for (int word = 0; word < words.Length; word++)
        {
            words[word] = random.NextBits();
            for (int thinning = round % 2 == 0 ? 0 : 1 + word; thinning > 0; thinning--)
            {
                words[word] &= random.NextBits();
            }
        }

        Patterns value = Vector256.Create<ulong>(words);
        return clauses.Trail.Values[Lit.Positive(variable)] switch
        {
            0 => round % 4 == 3 ? ~value : value,
            var fact => fact > 0 ? Patterns.AllBitsSet : Patterns.Zero,
        };
    }

    private Patterns Evaluate(Gate gate)
    {
        ReadOnlySpan<Lit> inputs = circuit.InputsOf(gate);
        Patterns value = Patterns.AllBitsSet;
        if (gate.IsWide)
        {
            foreach (Lit input in inputs)
            {
                value &= ValueOf(input);
            }
        }
        else
        {
            value = Gate.Evaluate(gate.Table, ValueOf(inputs[0]), ValueOf(inputs[1]), ValueOf(inputs[^1]));
        }

        return classes.Of(gate.Output).Sign > 0 ? value : ~value;
    }

    private Patterns ValueOf(Lit lit)
    {
        Lit representative = classes.Of(lit);
        return _values[representative.Var] ^ Vector256.Create((ulong)(long)(representative.Sign >> 1));
    }

    /// <summary>A gate is taken once its inputs are ordered. If none is ready, a variable becomes an input.</summary>
    private void Sort()
    {
        CompressedRows<int> uses = circuit.IndexUses(_definitions.Length, classes);
        int[] missing = [.. Enumerable.Range(0, circuit.Count).Select(gate => circuit[gate].Arity)];
        Array.Fill(_definitions, Unordered);
        RadixSorter inputs = RankAsInputs(uses);
        for (int candidate = 0, done = 0; candidate < inputs.Count; candidate++)
        {
            Append(inputs[candidate], NoGate);
            for (; done < _order.Count; done++)
            {
                foreach (int gate in uses[_order[done]])
                {
                    if (--missing[gate] == 0)
                    {
                        Append(classes.Of(circuit[gate].Output).Var, gate);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Facts and variables with no gate come first. Those whose only gates are parities, which have no direction, come
    /// next. Within each kind, the most used come first.
    /// </summary>
    private RadixSorter RankAsInputs(CompressedRows<int> uses)
    {
        byte[] kinds = new byte[_definitions.Length];
        for (int index = 0; index < circuit.Count; index++)
        {
            ref byte kind = ref kinds[classes.Of(circuit[index].Output).Var];
            kind = Math.Max(kind, circuit[index].IsParity ? (byte)1 : (byte)2);
        }

        var ranked = new RadixSorter();
        for (int variable = 0; variable < kinds.Length; variable++)
        {
            if (!uses[variable].IsEmpty)
            {
                uint kind = clauses.IsFree(variable) ? kinds[variable] : 0u;
                ranked.Add((kind << 8) | (uint)Math.Max(0, byte.MaxValue - uses[variable].Length), variable);
            }
        }

        ranked.Sort();
        return ranked;
    }

    private void Append(int variable, int gate)
    {
        if (_definitions[variable] == Unordered)
        {
            _definitions[variable] = gate;
            _order.Add(variable);
        }
    }
}
