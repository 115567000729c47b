namespace Tailcut.Solvers.Sat.Lookahead.Sparse;

/// <summary>
/// Where each literal occurs, shared by all runners. No clause of the formula may hold a variable twice. Those of three
/// literals or more are called wide, and are numbered.
/// </summary>
internal sealed class ClauseIndex
{
    public ClauseIndex(Formula formula)
    {
        VariableCount = formula.VariableCount;
        WideCount = Enumerable.Range(0, formula.ClauseCount).Count(clause => formula[clause].Length > 2);
        int literals = 2 * VariableCount;
        (Partners, PartnerPairs, Longer, Wide, Literals) =
            (new(literals), new(literals), new(literals), new(literals), new(WideCount));
        AddClauses(formula);
        Partners.Allocate();
        PartnerPairs.Allocate();
        Longer.Allocate();
        Wide.Allocate();
        Literals.Allocate();
        AddClauses(formula);
    }

    public int VariableCount { get; }

    public int WideCount { get; }

    public bool HasEmptyClause { get; private set; }

    public List<int> Units { get; } = [];

    /// <summary>By literal: the other literal of each of its binary clauses.</summary>
    public CompressedRows<int> Partners { get; }

    /// <summary>By literal: the other two literals of each of its ternary clauses.</summary>
    public CompressedRows<(int, int)> PartnerPairs { get; }

    /// <summary>By literal: its clauses of four literals or more.</summary>
    public CompressedRows<int> Longer { get; }

    /// <summary>By literal: all its wide clauses.</summary>
    public CompressedRows<int> Wide { get; }

    /// <summary>By wide clause: its literals.</summary>
    public CompressedRows<int> Literals { get; }

    private void AddClauses(Formula formula)
    {
        Units.Clear();
        for (int index = 0, wide = 0; index < formula.ClauseCount; index++)
        {
            switch (formula[index])
            {
                case []:
                    HasEmptyClause = true;
                    break;
                case [int unit]:
                    Units.Add(Lit.CodeOf(unit));
                    break;
                case [int a, int b]:
                    Partners.Add(Lit.CodeOf(a), Lit.CodeOf(b));
                    Partners.Add(Lit.CodeOf(b), Lit.CodeOf(a));
                    break;
                case var clause:
                    AddWide(wide++, clause);
                    break;
            }
        }
    }

    private void AddWide(int number, ReadOnlySpan<int> clause)
    {
        for (int i = 0; i < clause.Length; i++)
        {
            int literal = Lit.CodeOf(clause[i]);
            Literals.Add(number, literal);
            Wide.Add(literal, number);
            if (clause.Length == 3)
            {
                PartnerPairs.Add(
                    literal, (Lit.CodeOf(clause[(i + 1) % 3]), Lit.CodeOf(clause[(i + 2) % 3])));
            }
            else
            {
                Longer.Add(literal, number);
            }
        }
    }
}
