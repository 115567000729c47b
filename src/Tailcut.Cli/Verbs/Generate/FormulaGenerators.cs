using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>The kinds of <c>generate</c> that are formulas from the start.</summary>
internal static class FormulaGenerators
{
    public static Command RandomKSat()
    {
        Option<int> k = Generator.Count("--k", "The literals in each clause.", 3, 1000);
        Option<int> variables = Generator.Count("--variables", "How many variables.", 250, Formula.MaxVariables);
        Option<int?> clauses = Flag.Number("--clauses", "N",
            "How many clauses. Default: as many as make it hardest.", 0, Formula.MaxSize);
        Option<double?> ratio = Flag.Number("--ratio", "R",
            "Clauses per variable, in place of --clauses.", 0.0, Formula.MaxSize);
        k.Aliases.Add("-k");
        return Generator.Named(
            "ksat", "A uniform random k-SAT formula.", [k, variables, clauses, ratio, Generator.Seed], Write);

        void Write(ParseResult arguments, OutputFile output)
        {
            (int length, int n) = (arguments.GetValue(k), arguments.GetValue(variables));
            long seed = Generator.SeedOf(arguments);
            int m = (arguments.GetValue(clauses), arguments.GetValue(ratio)) switch
            {
                _ when length > n => throw new InputException(
                    $"A clause of {length} different variables needs --variables {length} or more."),
                (null, var perVariable) =>
                    (int)Math.Min(Math.Round(n * (perVariable ?? Formulas.Threshold(length))), Formula.MaxSize),
                ({ } given, null) => given,
                _ => throw new InputException("Give --clauses or --ratio, not both."),
            };
            output.WriteFormula(Formulas.RandomKSat(length, n, m, seed),
                $"ksat --k {length} --variables {n} --clauses {m} --seed {seed}");
        }
    }

    public static Command Pigeonhole()
    {
        Option<int> holes = Generator.Count("--holes", "How many holes.", 8, int.MaxValue);
        return Generator.Named("pigeonhole", "Unsatisfiable: one pigeon too many.", [holes], Write);

        void Write(ParseResult arguments, OutputFile output)
        {
            int n = arguments.GetValue(holes);
            output.WriteFormula(Formulas.Pigeonhole(n), $"pigeonhole --holes {n}");
        }
    }

    public static Command Adder()
    {
        Option<int> bits = Generator.Count("--bits", "The width of each of the two numbers.", 3, int.MaxValue);
        Option<int> gates = Generator.Count("--gates",
            "How many AND gates. The fewest for 1, 2 and 3 bits are 3, 11 and 31.", 32, int.MaxValue);
        return Generator.Named(
            "adder", "A formula that asks for an adder as a two-level circuit.", [bits, gates], Write);

        void Write(ParseResult arguments, OutputFile output)
        {
            (int n, int k) = (arguments.GetValue(bits), arguments.GetValue(gates));
            output.WriteFormula(Formulas.Adder(n, k), $"adder --bits {n} --gates {k}");
        }
    }
}
