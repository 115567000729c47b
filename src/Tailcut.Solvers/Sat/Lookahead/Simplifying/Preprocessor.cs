using Tailcut.Solvers.Sat.Lookahead.Sparse;

namespace Tailcut.Solvers.Sat.Lookahead.Simplifying;

/// <summary>The work at the root that no seed changes, done once so that no restart repeats it.</summary>
internal static class Preprocessor
{
    // Clause occurrences visited: about a tenth of a second.
    private const long ProbingBudget = 30_000_000;

    public static Reduction Simplify(Formula formula)
    {
        Reduction reduction = Reduction.Of(formula);
        reduction = FixForced(reduction, reduction.Formula);
        return Resolvents.AddTo(reduction.Formula) is { } richer ? FixForced(reduction, richer) : reduction;
    }

    private static Reduction FixForced(Reduction reduction, Formula formula)
    {
        var index = new ClauseIndex(formula);
        var assignment = new PathAssignment(index);
        sbyte[] values = new sbyte[formula.VariableCount];
        if (index.HasEmptyClause || !index.Units.TrueForAll(assignment.Assign) || !ProbeAll(index, assignment))
        {
            return reduction.Then(new FormulaBuilder(formula.VariableCount).AddClause().Build(), values);
        }

        for (int variable = 0; variable < values.Length; variable++)
        {
            values[variable] = (sbyte)(assignment.IsFree(2 * variable) ? 0 : assignment.IsTrue(2 * variable) ? 1 : -1);
        }

        return reduction.Then(formula, values);
    }

    // False if that refutes the formula.
    private static bool ProbeAll(ClauseIndex index, PathAssignment assignment)
    {
        var batch = new ProbeBatch(index, assignment);
        for (int count = -1; count < assignment.Count && batch.Work < ProbingBudget;)
        {
            count = assignment.Count;
            foreach (int[] variables in assignment.FreeVariables.ToArray().Chunk(Lanes.Pairs))
            {
                if (batch.Work < ProbingBudget && !batch.Probe(variables))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
