using System.CommandLine;
using Tailcut.Cli.SatEngines;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead;

namespace Tailcut.Cli.Solving;

/// <summary>All the flags that choose and set a built-in engine, for any verb that turns a file into a search.</summary>
internal sealed class FormulaOptions
{
    public SatEngineOptions Engines { get; } = new();

    public NoiseOptions Noise { get; } = new();

    public void AddTo(Command verb, bool withProofs)
    {
        Engines.AddTo(verb, withProofs);
        Noise.AddTo(verb);
    }

    /// <summary>Reads a CNF file and makes its search.</summary>
    public SatEngine Open(ParseResult arguments, string path, int jobs, bool independentRuns, Policy? policy = null)
    {
        LookaheadOptions noise = Noise.Read(arguments);
        Formula formula = ProblemFiles.ReadFormula(path);
        return Engines.Choose(arguments, formula, noise, jobs, independentRuns, policy);
    }

    /// <summary>The history's family: the engine, and whatever settings change its runs.</summary>
    public string FamilyOf(ParseResult arguments, string engine) =>
        Noise.Read(arguments) is var noise && noise == new LookaheadOptions()
            ? $"solve-{engine}"
            : $"solve-{engine}-{NoiseOptions.Describe(noise)}";
}
