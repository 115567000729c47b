namespace Tailcut;

/// <summary>Passes each finished run of a call to its log, and to its history if the run is a sample.</summary>
internal sealed class RunRecorder(CallIdentity call, ISearch search, RestartOptions options)
{
    private readonly IHistory? _history = search.RunsAreIndependent ? options.History : null;

    /// <param name="run">A run that will not be resumed.</param>
    /// <param name="isRepeat">Whether its seed was chosen because it is known, and not drawn.</param>
    public void Record(in Run run, bool isRepeat)
    {
        if (_history is not null && !isRepeat && run.Why.Kind != EndKind.Shared)
        {
            _history.Add(call, run);
        }

        options.OnRun?.Invoke(call, run);
    }
}
