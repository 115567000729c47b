using System.CommandLine;
using Tailcut.Cli.Files;
using Tailcut.Cli.SatEngines;
using Tailcut.Cli.Solving;
using Tailcut.Records;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli.Sampling;

/// <summary>A built-in engine on each formula in turn. Only the formulas that jobs are working on are held.</summary>
internal sealed class EngineSpecimens : ISpecimens
{
    private readonly Lock _gate = new();
    private readonly FormulaOptions _flags;
    private readonly ParseResult _arguments;
    private (int Instance, SatEngine Engine) _latest;

    public EngineSpecimens(string[] files, FormulaOptions flags, ParseResult arguments)
    {
        if (files.FirstOrDefault(file => InputFile.ExtensionOf(file) == ".pddl") is { } plan)
        {
            throw new InputException(
                plan, "The planner's runs build on each other, so they are no sample. Measure whole calls: "
                + "tailcut sample -- tailcut solve --no-history --seed {seed} DOMAIN PROBLEM");
        }

        (Names, _flags, _arguments) = (files, flags, arguments);
        _latest = (0, flags.Open(arguments, files[0], jobs: 1, independentRuns: true));
        (Unit, Overhead, Settings) = (_latest.Engine.Search.Unit, _latest.Engine.Search.Overhead,
            flags.FamilyOf(arguments, _latest.Engine.Name));
    }

    public CostUnit Unit { get; }

    public IReadOnlyList<string> Names { get; }

    public string Settings { get; }

    public bool IsCostlyToSwitch => true;

    public double Overhead { get; }

    public Lineage LineageOf(int instance) => Lineage.OfFiles(Settings, Names[instance]);

    public IRunner<bool> CreateRunner(Func<Trial, int> instanceOf) => new Runner(this, instanceOf);

    public void Dispose() => _latest.Engine.Dispose();

    private ISearch<SatAnswer> SearchOf(int instance)
    {
        lock (_gate)
        {
            if (_latest.Instance != instance)
            {
                _latest.Engine.Dispose();
                _latest = (instance, _flags.Open(
                    _arguments, Names[instance], jobs: 1, independentRuns: true, new OneUnit(Unit)));
            }

            return _latest.Engine.Search;
        }
    }

    /// <summary>An engine is chosen to fit the policy, so this keeps every formula with the first one's engine.</summary>
    private sealed class OneUnit(CostUnit unit) : Policy
    {
        public override Scheduler Start(PolicyContext context) =>
            context.Search.Unit == unit ? None.Start(context) : throw new InputException($"This sample counts {unit}.");
    }

    private sealed class Runner(EngineSpecimens owner, Func<Trial, int> instanceOf) : IRunner<bool>
    {
        private IRunner<SatAnswer>? _runner;
        private int _instance;

        public async ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            if (_runner is null || _instance != instanceOf(trial))
            {
                _runner?.Dispose();
                (_runner, _instance) = (null, instanceOf(trial));
                _runner = owner.SearchOf(_instance).CreateRunner(0);
            }

            Ending<SatAnswer> ending = await _runner.RunAsync(trial, stop).ConfigureAwait(false);
            return new Ending<bool>(ending.Outcome, ending.Cost, true) { Reason = ending.Reason };
        }

        public void Dispose() => _runner?.Dispose();
    }
}
