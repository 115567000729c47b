namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Maps the variables of a <see cref="SatSolver"/>'s user to the engine's. They are the same up to the first variable
/// that the solver adds for itself, which the user never sees.
/// </summary>
internal sealed class VariableMap(External external)
{
    // The engine's variables for those of the user that came after the first hidden one, in rising order.
    private readonly List<int> _shifted = [];
    private int _firstHidden = int.MaxValue;

    public int Count => Math.Min(_firstHidden, external.VariableCount) + _shifted.Count;

    public void Grow(int count)
    {
        if (count > Count)
        {
            (int first, int added) = (external.VariableCount, count - Count);
            _shifted.AddRange(_firstHidden < first ? Enumerable.Range(first, added) : []);
            external.Grow(first + added);
        }
    }

    public Lit AddHidden()
    {
        int variable = external.VariableCount;
        _firstHidden = Math.Min(_firstHidden, variable);
        external.Grow(variable + 1);
        return Lit.Positive(variable);
    }

    public Lit ToEngine(int literal) => Math.Abs(literal) <= _firstHidden
        ? Lit.FromDimacs(literal)
        : Lit.Of(_shifted[Math.Abs(literal) - 1 - _firstHidden], literal);

    /// <summary>It gives 0 for a hidden variable.</summary>
    public int ToUser(Lit lit) => lit.Var < _firstHidden ? lit.ToDimacs()
        : _shifted.BinarySearch(lit.Var) is >= 0 and int place ? lit.Sign * (_firstHidden + place + 1)
        : 0;

    public SatAnswer ToUser(SatAnswer answer) => !answer.IsSatisfiable || _firstHidden == int.MaxValue
        ? answer
        : SatAnswer.Satisfiable([.. Enumerable.Range(1, Count).Select(user => answer.IsTrue(ToEngine(user).Var + 1))]);
}
