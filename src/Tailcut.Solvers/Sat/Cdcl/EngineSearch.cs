namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>An engine before the driver: each trial is a restart that keeps what was learned.</summary>
internal sealed class EngineSearch(Engine engine) : SelfRunningSearch<SatAnswer>(CostUnit.Conflicts)
{
    public override IReadOnlyList<string> Features => Engine.Features;

    public override Ending<SatAnswer> Run(in Trial trial, CancellationToken stop)
    {
        long before = engine.Conflicts;
        engine.Restart();
        Conclusion verdict = engine.Run(trial.Cutoff, trial.Watcher, spent: 0, stop);
        long cost = engine.Conflicts - before;
        return verdict switch
        {
            Conclusion.Satisfiable => new(Outcome.Solved, cost, engine.External.Model()),
            Conclusion.Unsatisfiable => new(Outcome.Solved, cost, SatAnswer.Unsatisfiable),
            _ => new(Outcome.CutOff, cost),
        };
    }
}
