using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Cdcl;

/// <summary>Has Yosys write formulas about the designs in circuits.v.</summary>
internal sealed class YosysFormulas(Workbench bench)
{
    private static readonly string Designs = Path.Combine(Workbench.Root, "bench/Cdcl/circuits.v");

    /// <summary>Miters of two copies of one circuit.</summary>
    public IEnumerable<string> EqualCircuits() =>
        from design in new[] { ("multiplier", 16), ("multiplier", 32), ("divider", 16), ("alu", 32) }
        select Miter("same", design.Item1, design.Item2, "");

    /// <summary>Miters of a circuit and what synthesis makes of it.</summary>
    public IEnumerable<string> Equivalences() =>
        from design in new[] { ("multiplier", 10), ("divider", 12), ("alu", 32) }
        select Miter("abc", design.Item1, design.Item2, "abc gate;");

    public IEnumerable<string> ModelChecks() =>
        from check in new[]
        {
            ("queues", "ROOM 8", 10), ("queues", "ROOM 8", 12), ("queues", "ROOM 9", 30), ("serial", "W 6", 10),
        }
        select Write(
            $"{check.Item1}-{check.Item2[^1]}-{check.Item3}",
            $"chparam -set {check.Item2} {check.Item1}; prep -top {check.Item1}; techmap; opt -fast;",
            $"-seq {check.Item3} -set-init-zero");

    private string Miter(string kind, string module, int bits, string change) => Write(
        $"{module}{bits}-{kind}",
        $"chparam -set W {bits} {module}; hierarchy -top {module}; proc; techmap; opt -fast; rename {module} gold; "
        + $"copy gold gate; {change} miter -equiv -flatten -make_assert gold gate miter; hierarchy -top miter;",
        "");

    // Yosys writes the formula and then starts on it, so its own search is cut short.
    private string Write(string name, string steps, string options)
    {
        string script = $"read_verilog -formal \"{Designs}\"; {steps} "
            + $"sat -prove-asserts {options} -timeout 1 -dump_cnf {name}.cnf";
        bench.Time(300, "yosys", "-q", "-p", script).Expect(0);
        return Path.Combine(bench.Scratch, $"{name}.cnf");
    }
}
