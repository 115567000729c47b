namespace Tailcut.Solvers.Sat;

/// <summary>Benchmark formulas. The same arguments give the same formula on every machine.</summary>
public static class Formulas
{
    /// <summary>The most literals that a generated formula may have.</summary>
    internal const int MaxLiterals = 200_000_000;

    /// <summary>Uniform random k-SAT: each clause has k different variables, each negated with even chance.</summary>
    /// <exception cref="InputException">It would have more than 200 million literals.</exception>
    public static Formula RandomKSat(int k, int variables, int clauses, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, variables);
        ArgumentOutOfRangeException.ThrowIfNegative(clauses);
        RequireSize((double)k * clauses);
        var builder = new FormulaBuilder(variables);
        var random = new SeededRandom(seed);
        int[] pool = [.. Enumerable.Range(1, variables)];
        int[] clause = new int[k];
        while (builder.ClauseCount < clauses)
        {
            for (int i = 0; i < k; i++)
            {
                int other = i + random.Next(variables - i);
                (pool[i], pool[other]) = (pool[other], pool[i]);
                clause[i] = random.NextBool() ? pool[i] : -pool[i];
            }

            builder.AddClause(clause);
        }

        return builder.Build();
    }

    /// <summary>Says that one pigeon more than there are holes can each have a hole alone, which is false.</summary>
    /// <exception cref="InputException">It would have more than 200 million literals.</exception>
    public static Formula Pigeonhole(int holes)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(holes);
        RequireSize((holes + 1.0) * (holes + 1.0) * holes);
        var builder = new FormulaBuilder();
        for (int pigeon = 0; pigeon <= holes; pigeon++)
        {
            builder.AddClause([.. Enumerable.Range((pigeon * holes) + 1, holes)]);
            for (int other = 0; other < pigeon; other++)
            {
                for (int hole = 1; hole <= holes; hole++)
                {
                    builder.AddClause(-((other * holes) + hole), -((pigeon * holes) + hole));
                }
            }
        }

        return builder.Build();
    }

    /// <summary>
    /// Says that two numbers of this many bits can be added by this many AND gates, each output being an OR of some of
    /// them (Kamath et al. 1993). The fewest gates for 1, 2 and 3 bits are 3, 11 and 31.
    /// </summary>
    /// <exception cref="InputException">It would have more than 200 million literals.</exception>
    public static Formula Adder(int bits, int gates)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bits);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(gates);
        RequireSize(Math.Pow(4, bits) * (bits + 1.0) * gates * ((3.0 * bits) + 2));
        int inputs = 2 * bits, outputs = bits + 1;
        var builder = new FormulaBuilder(gates * ((2 * inputs) + outputs));

        // A gate fires on a row of the truth table if it lets through the value of each input.
        int Passes(int gate, int input, int value) => (((value * gates) + gate) * inputs) + input + 1;
        int Feeds(int gate, int output) => (2 * gates * inputs) + (gate * outputs) + output + 1;
        int[] FiresInto(int gate, int output, int row) =>
        [
            Feeds(gate, output),
            .. Enumerable.Range(0, inputs).Select(input => Passes(gate, input, (row >> input) & 1)),
        ];

        for (int wire = 0; wire < gates * inputs; wire++)
        {
            builder.AddClause(Passes(wire / inputs, wire % inputs, 0), Passes(wire / inputs, wire % inputs, 1));
        }

        for (int row = 0; row < 1 << inputs; row++)
        {
            int sum = (row >> bits) + (row & ((1 << bits) - 1));
            for (int output = 0; output < outputs; output++)
            {
                int[][] ways = [.. Enumerable.Range(0, gates).Select(gate => FiresInto(gate, output, row))];
                if (((sum >> output) & 1) == 1)
                {
                    RequireSome(builder, ways);
                }
                else
                {
                    Array.ForEach(ways, way => builder.AddClause(Array.ConvertAll(way, literal => -literal)));
                }
            }
        }

        return builder.Build();
    }

    private static void RequireSome(FormulaBuilder builder, int[][] conjunctions)
    {
        int[] chosen = Array.ConvertAll(conjunctions, _ => builder.NewVariable());
        builder.AddClause(chosen);
        for (int i = 0; i < chosen.Length; i++)
        {
            foreach (int literal in conjunctions[i])
            {
                builder.AddClause(-chosen[i], literal);
            }
        }
    }

    internal static void RequireSize(double literals)
    {
        if (literals > MaxLiterals)
        {
            throw new InputException(
                $"That formula would have more than {MaxLiterals:N0} literals. Ask for a smaller one.");
        }
    }

    /// <summary>The clauses per variable at which about half of the random k-SAT formulas are satisfiable.</summary>
    internal static double Threshold(int k)
    {
        // Past the measured values, 2^k ln 2 − (1 + ln 2) / 2.
        ReadOnlySpan<double> measured = [0.1, 1, 4.26, 9.93, 21.12, 43.37, 87.79];
        return k <= measured.Length ? measured[k - 1] : Math.ScaleB(0.693147, k) - 0.846574;
    }
}
