namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>The gates found in a formula. A variable may be the output of several, and they may form cycles.</summary>
internal sealed class Circuit
{
    private readonly Vec<Gate> _gates = new();
    private readonly Vec<Lit> _inputs = new();

    public int Count => _gates.Count;

    public Gate this[int index] => _gates[index];

    public ReadOnlySpan<Lit> InputsOf(in Gate gate) => _inputs.Span.Slice(gate.Start, gate.Arity);

    public void Add(Lit output, ReadOnlySpan<Lit> inputs, byte table)
    {
        _gates.Add(new Gate(output, _inputs.Count, inputs.Length, table));
        _inputs.AddRange(inputs);
    }

    /// <summary>By representative, the gates that have a member of its class as an input.</summary>
    public CompressedRows<int> IndexUses(int variables, Representatives classes)
    {
        var uses = new CompressedRows<int>(variables);
        AddUses(uses, classes);
        uses.Allocate();
        AddUses(uses, classes);
        return uses;
    }

    private void AddUses(CompressedRows<int> uses, Representatives classes)
    {
        for (int index = 0; index < Count; index++)
        {
            foreach (Lit input in InputsOf(_gates[index]))
            {
                uses.Add(classes.Of(input).Var, index);
            }
        }
    }
}
