using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Cli.Files;
using Tailcut.Cli.SatEngines;
using Tailcut.Cli.Terminal;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead;

namespace Tailcut.Cli.Sampling;

/// <summary>The options that choose a built-in engine for a sample.</summary>
internal sealed class EngineFlags
{
    private readonly SatEngineOptions _engine = new();
    private readonly Option<double?> _noise = Flag.Number("--noise", "H", "Branch on any variable within H percent of the best score.", 0.0, 100);
    private readonly Option<double?> _noiseRank = Flag.Number("--noise-rank", "F", "Branch on any of the top fraction F of the variables.", 0.0, 1);

    public Option[] Options { get; private set; } = [];

    public void AddTo(Command verb)
    {
        int before = verb.Options.Count;
        _engine.AddTo(verb, withProofs: false);
        Options = [.. verb.With(_noise, _noiseRank).Options.Skip(before)];
    }

    public SatEngine Open(ParseResult arguments, string path, Policy? policy)
    {
        using Stream file = InputFile.Open(path);
        Formula formula = Dimacs.Read(file, InputFile.NameOf(path), Messages.Warn);
        return _engine.Choose(arguments, formula, Lookahead(arguments), jobs: 1, independentRuns: true, policy);
    }

    public string FamilyOf(ParseResult arguments, SatEngine engine) => $"solve-{engine.Name}{arguments.GetValue(_noise)}{arguments.GetValue(_noiseRank)}";

    private LookaheadOptions Lookahead(ParseResult arguments) => new() { Noise = arguments.GetValue(_noise), NoiseRank = arguments.GetValue(_noiseRank) };
}
