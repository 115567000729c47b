namespace Tailcut.Processes;

/// <summary>A command, with each file in turn for <c>{instance}</c>.</summary>
/// <param name="search">The command. It is disposed with this.</param>
/// <param name="files">May be empty.</param>
internal sealed class CommandInstances(CommandSearch search, string[] files) : WrappingSearch(search), IInstanceSet
{
    public required IReadOnlyList<string> Names { get; init; }

    public required string Settings { get; init; }

    public bool IsCostlyToSwitch => false;

    public IRunner<bool> CreateRunner(Func<Trial, int> instanceOf) =>
        new Runner(search, search.NewRunner(), trial => files.Length > 0 ? files[instanceOf(trial)] : null);

    public void Dispose() => search.Dispose();

    private sealed class Runner(CommandSearch search, CommandRunner runner, Func<Trial, string?> fileOf) : IRunner<bool>
    {
        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            Ending<CommandAttempt> ending = runner.Run(trial, fileOf(trial), stop);
            if (ending.Answer is { } answer)
            {
                search.Discard(answer);
            }

            return new(ending.With(true));
        }

        public void Dispose() => runner.Dispose();
    }
}
