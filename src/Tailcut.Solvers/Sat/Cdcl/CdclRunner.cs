namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>One job of a <see cref="CdclSearch"/>. It builds its engine from the seed of its first trial.</summary>
internal sealed class CdclRunner(
    Renumbering problem, Tuning tuning, ProofFile? proof, ClauseExchange? exchange, int number) : IRunner<SatAnswer>
{
    private readonly ProofLog? _log = proof is null
        ? null
        : new ProofLog(proof, problem.Names, isShared: exchange is not null);
    private EngineSearch? _search;

    public Engine? Engine { get; private set; }

    public ValueTask<Ending<SatAnswer>> RunAsync(Trial trial, CancellationToken stop)
    {
        if (_search is null)
        {
            Engine = new Engine(trial.Seed, tuning, _log);
            Engine.Sharer = exchange is null ? null : new ClauseSharer(exchange, number, Engine.Clauses, tuning);
            Engine.External.Load(problem.Formula, stop);
            if (stop.IsCancellationRequested)
            {
                return new(new Ending<SatAnswer>(Outcome.CutOff, 0));
            }

            _search = new EngineSearch(Engine);
        }

        Ending<SatAnswer> ending = _search.Run(trial, stop);
        return new(ending.Answer is { } answer ? ending with { Answer = problem.Restore(answer) } : ending);
    }

    public void Dispose()
    {
        _log?.Flush();
        proof?.Flush();
    }
}
