using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Sat.Cdcl;

/// <summary>
/// Small formulas with the structure that simplification looks for, and settings that make rare paths common.
/// </summary>
internal static class FuzzCases
{
    public static List<int[]> Clauses(SeededRandom random)
    {
        List<int[]> clauses = random.Next(5) switch
        {
            0 => Uniform(random),
            1 => Mixed(random, 3 + random.Next(60)),
            2 => Pigeons(3 + random.Next(3), random.Next(2)),
            _ => Circuit(random),
        };
        int variables = Math.Max(1, clauses.SelectMany(clause => clause).DefaultIfEmpty().Max(Math.Abs));
        for (int copies = random.Next(3) * random.Next(6); copies > 0; copies--)
        {
            SplitVariable(clauses, 1 + random.Next(variables), ++variables, random);
        }

        for (int extra = random.Next(4); extra > 0; extra--)
        {
            clauses.Add(Clause(random, variables, random.Next(300) == 0 ? 0 : 1 + random.Next(12)));
        }

        int[][] shuffled = [.. clauses];
        random.Shuffle(shuffled.AsSpan());
        return [.. shuffled];
    }

    public static Formula ToFormula(IEnumerable<int[]> clauses) =>
        clauses.Aggregate(new FormulaBuilder(), (builder, clause) => builder.AddClause(clause)).Build();

    public static int[] Clause(SeededRandom random, int variables, int size) =>
        [.. Enumerable.Range(0, size).Select(_ => (1 + random.Next(variables)) * (random.NextBool() ? 1 : -1))];

    public static Tuning Tuning(SeededRandom random) => random.Next(20) == 0 ? new Tuning() : new Tuning
    {
        InitialPhase = Pick<sbyte>(random, 1, -1),
        Shuffles = random.NextBool(),
        StartsStable = random.NextBool(),
        ReusesTrail = random.NextBool(),
        Shrinks = random.NextBool(),
        ReasonBumpRate = Pick(random, 0, 1000),
        ChanceDecisions = Pick(random, 0, 3, 100),
        MaxScore = Pick(random, 1.5, 1e150),
        MaxStamp = Pick<long>(random, 0, 1000, uint.MaxValue),
        FirstModeConflicts = Pick(random, 1, 5, 30),
        ModeGrowth = Pick(random, 0, 1),
        ReduceInterval = Pick(random, 1, 3, 20),
        KeptShare = Pick(random, 0, 0.25, 0.9),
        RephaseInterval = Pick(random, 1, 10),
        ProbeInterval = Pick(random, 1, 2, 10, 1000),
        EliminateInterval = Pick(random, 1, 2, 10, 1000),
        PassesBetweenRounds = Pick(random, 0, 0, 2),
        PassesBeforeFirstRound = Pick(random, 0, 0, 2, 10),
        MaxGrowth = Pick(random, 0, 2, 16),
        MaxResolventSize = Pick(random, 2, 4, 100),
        MaxOccurrences = Pick(random, 4, 12, 1000),
        FindsGates = random.Next(4) > 0,
        MergesGates = random.NextBool(),
        SweepPasses = Pick(random, 0, 0, 1, 1000),
        CountsPigeons = random.NextBool(),
        FirstEliminatePasses = Pick(random, 0, 1, 200),
        EliminateEffort = Pick(random, 0, 0.2, 100),
        ProbeEffort = Pick(random, 0, 0.2, 100),
        VivifyEffort = Pick(random, 0, 1, 100),
        VivifyOriginalEffort = Pick(random, 0, 1, 100),
        WalkEffort = Pick(random, 0, 10),
        ImportInterval = Pick(random, 1, 5),
        ExchangeCapacity = Pick(random, 8, 10_000),
    };

    public static Policy Policy(SeededRandom random) => Pick(
        random, Tailcut.Policy.Glue, Tailcut.Policy.Glue, Tailcut.Policy.None, Tailcut.Policy.Luby(),
        Tailcut.Policy.Geometric(1, 1.1));

    /// <summary>Each pigeon has a hole, and no two have the same one.</summary>
    public static List<int[]> Pigeons(int holes, int extraPigeons = 1)
    {
        IEnumerable<int> pigeons = Enumerable.Range(0, holes + extraPigeons);
        return
        [
            .. pigeons.Select(pigeon => Enumerable.Range(1 + pigeon * holes, holes).ToArray()),
            .. from hole in Enumerable.Range(1, holes)
               from pigeon in pigeons
               from other in Enumerable.Range(0, pigeon)
               select new[] { -(hole + pigeon * holes), -(hole + other * holes) },
        ];
    }

    /// <summary>A random formula with too many clauses for a model, and no structure to use.</summary>
    public static Formula Hard(int variables) => Formulas.RandomKSat(3, variables, 5 * variables, seed: 1);

    public static List<int[]> Mixed(SeededRandom random, int variables) =>
    [
        .. Enumerable.Range(0, (int)(variables * (2.5 + 2.5 * random.NextDouble())))
            .Select(_ => Clause(random, variables, Pick(random, 2, 3, 3, 3, 3, 3, 4, 6))),
    ];

    private static T Pick<T>(SeededRandom random, params ReadOnlySpan<T> choices) =>
        choices[random.Next(choices.Length)];

    private static List<int[]> Uniform(SeededRandom random)
    {
        (int size, int variables, double ratio) = Pick(
            random, (3, 20 + random.Next(70), 4.2), (4, 10 + random.Next(22), 10.5));
        return [.. Enumerable.Range(0, (int)(variables * ratio)).Select(_ => Clause(random, variables, size))];
    }

    // Two copies of a circuit, one perhaps with a faulty gate, whose last outputs must differ somewhere.
    private static List<int[]> Circuit(SeededRandom random)
    {
        int inputs = 4 + random.Next(8);
        int gates = 8 + random.Next(50);
        int faulty = random.Next(2 * gates);
        List<int[]> clauses = [];
        int Twin(int literal) => Math.Abs(literal) > inputs ? literal + Math.Sign(literal) * gates : literal;
        for (int gate = 0; gate < gates; gate++)
        {
            int kind = random.Next(5);
            int[] operands = Clause(random, inputs + gate, 3);
            clauses.AddRange(Gate(kind, inputs + gate + 1, operands));
            clauses.AddRange(
                Gate(gate == faulty ? (kind + 1) % 5 : kind, Twin(inputs + gate + 1), [.. operands.Select(Twin)]));
        }

        int[] differences = [.. Enumerable.Range(inputs + 2 * gates + 1, 6)];
        for (int output = 0; output < differences.Length; output++)
        {
            clauses.AddRange(Parity([differences[output], inputs + gates - output, Twin(inputs + gates - output)]));
        }

        return [.. clauses, differences];
    }

    public static IEnumerable<int[]> Gate(int kind, int x, int[] y) => kind switch
    {
        0 => [[-x, y[0]], [-x, y[1]], [x, -y[0], -y[1]]],
        1 => [[-x, y[0]], [-x, y[1]], [-x, y[2]], [x, -y[0], -y[1], -y[2]]],
        2 => [[-x, -y[0], y[1]], [x, -y[0], -y[1]], [-x, y[0], y[2]], [x, y[0], -y[2]]],
        3 => Parity([x, y[0], y[1]]),
        _ => Parity([x, .. y]),
    };

    // An even number of the literals is true.
    private static IEnumerable<int[]> Parity(int[] literals) =>
        from signs in Enumerable.Range(0, 1 << literals.Length)
        where int.PopCount(signs) % 2 == 1
        select literals.Select((literal, place) => (signs >> place) % 2 == 1 ? -literal : literal).ToArray();

    private static void SplitVariable(List<int[]> clauses, int variable, int twin, SeededRandom random)
    {
        twin *= random.NextBool() ? 1 : -1;
        foreach (int[] clause in clauses)
        {
            foreach (ref int literal in clause.AsSpan())
            {
                literal = Math.Abs(literal) == variable && random.NextBool() ? Math.Sign(literal) * twin : literal;
            }
        }

        clauses.AddRange([variable, -twin], [-variable, twin]);
    }
}
