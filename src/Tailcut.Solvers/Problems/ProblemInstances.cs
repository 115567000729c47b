namespace Tailcut.Solvers.Problems;

/// <summary>A built-in engine on each file in turn. Only the problems that jobs are working on are held.</summary>
internal sealed class ProblemInstances : IInstanceSet
{
    private readonly Lock _gate = new();
    private readonly Func<string, ProblemRequest> _requestFor;
    private (int Instance, Problem Problem) _latest;

    public ProblemInstances(string[] files, Func<string, ProblemRequest> requestFor)
    {
        if (files.FirstOrDefault(file => file.Contains(".pddl", StringComparison.OrdinalIgnoreCase)) is { } plan)
        {
            throw new InputException(
                plan, "The planner's runs build on each other, so they are no sample. Measure whole calls: "
                + "tailcut sample -- tailcut solve --no-history --seed {seed} DOMAIN PROBLEM");
        }

        (Names, _requestFor) = (files, requestFor);
        _latest = (0, Open(0, null));
        (Unit, Overhead, Settings) =
            (_latest.Problem.Search.Unit, _latest.Problem.Search.Overhead, _latest.Problem.Family);
    }

    public CostUnit Unit { get; }

    public IReadOnlyList<string> Names { get; }

    public string Settings { get; }

    public bool IsCostlyToSwitch => true;

    public double Overhead { get; }

    public IReadOnlyList<string> Features => _latest.Problem.Search.Features;

    public IRunner<bool> CreateRunner(Func<Trial, int> instanceOf) => new Runner(this, instanceOf);

    public void Dispose() => _latest.Problem.Dispose();

    private Problem Open(int instance, Policy? policy) =>
        (_requestFor(Names[instance]) with { Policy = policy }).Open();

    private ISearch<object> SearchOf(int instance)
    {
        lock (_gate)
        {
            if (_latest.Instance != instance)
            {
                _latest.Problem.Dispose();
                _latest = (instance, Open(instance, new OneUnit(Unit)));
            }

            return _latest.Problem.Search.Unit == Unit
                ? _latest.Problem.Search
                : throw new InputException(
                    Names[instance],
                    $"Its engine counts {_latest.Problem.Search.Unit}, and this sample counts {Unit}. "
                    + "Sample it apart.");
        }
    }

    /// <summary>
    /// An engine is chosen to fit the policy, so this keeps every formula with the first one's engine.
    /// </summary>
    private sealed class OneUnit(CostUnit unit) : Policy
    {
        public override Scheduler Start(PolicyContext context) => None.Start(context);

        internal override InputException? Objection(ISearch search) =>
            search.Unit == unit ? null : new($"This sample counts {unit}.");
    }

    private sealed class Runner(ProblemInstances owner, Func<Trial, int> instanceOf) : IRunner<bool>
    {
        private IRunner<bool>? _runner;
        private int _instance;

        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            if (_runner is null || _instance != instanceOf(trial))
            {
                _runner?.Dispose();
                int instance = _instance = instanceOf(trial);
                _runner = null;
                _runner = Abandonable.Run(
                    () => new ConvertedSearch<object, bool>(owner.SearchOf(instance), _ => true).CreateRunner(0), stop);
            }

            return _runner?.RunAsync(trial, stop) ?? new(new Ending<bool>(Outcome.CutOff, 0));
        }

        public void Dispose() => _runner?.Dispose();
    }
}
