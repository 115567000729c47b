namespace Tailcut.Processes;

/// <summary>One or more commands, which take turns on each file as <c>{instance}</c>.</summary>
/// <param name="search">The commands. It is disposed with this.</param>
/// <param name="files">May be empty.</param>
internal sealed class CommandInstances(CommandSearch search, string[] files) : WrappingSearch(search), IInstanceSet
{
    public required IReadOnlyList<string> Names { get; init; }

    public required string Settings { get; init; }

    /// <summary>Empty for a single command.</summary>
    public (string Solver, string Settings)[] Several { get; init; } = [];

    public bool IsCostlyToSwitch => false;

    public (string Solver, string Settings)? CommandOf(int instance) =>
        Several is [] ? null : Several[instance % Several.Length];

    public IRunner<bool> CreateRunner(Func<Trial, int> instanceOf) => new Runner(search, files, instanceOf);

    public void Dispose() => search.Dispose();

    private sealed class Runner(CommandSearch search, string[] files, Func<Trial, int> instanceOf) : IRunner<bool>
    {
        private readonly CommandRunner[] _runners = [.. search.Commands.Select((_, which) => search.NewRunner(which))];

        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            (int file, int command) = Math.DivRem(instanceOf(trial), _runners.Length);
            Ending<CommandAttempt> ending = _runners[command].Run(trial, files.ElementAtOrDefault(file), stop);
            if (ending.Answer is { } answer)
            {
                search.Discard(answer);
            }

            return new(ending.With(true));
        }

        public void Dispose() => Array.ForEach(_runners, runner => runner.Dispose());
    }
}
