namespace Tailcut;

/// <summary>
/// Where a call's steps run: on this machine, or on a cluster. Every process of a cluster's call builds the same search
/// and options and gives them to its own executor, so whatever works here works there.
/// </summary>
internal interface IExecutor : IDisposable
{
    /// <summary>When the call began and with which master seed, if an earlier process began it.</summary>
    (DateTime Began, long MasterSeed)? Origin => null;

    /// <summary>Whether this process keeps the call's log and history, and writes its results.</summary>
    bool Delivers => true;

    /// <summary>How its workers are doing, if it has any. Asked for from another thread.</summary>
    string? Workers => null;

    /// <summary>Restarts a search. An interrupt is a <see cref="RestartResult{T}.Cause"/>, not an exception.</summary>
    /// <exception cref="CallLeftException">The call goes on without this process.</exception>
    RestartResult<TResult> Race<T, TResult>(IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class;

    /// <summary>Makes and delivers each call of a batch, on so many jobs. Gives why the batch stopped.</summary>
    /// <exception cref="CallLeftException">The batch goes on without this process.</exception>
    StopCause RaceEach<T, TResult>(IBatch<T, TResult> batch, int jobs)
        where TResult : class;

    /// <summary>Makes a plan's remaining runs. Gives what kept it from them, unless that was a limit.</summary>
    /// <exception cref="CallLeftException">The call goes on without this process.</exception>
    string? Sample(SamplePlan plan, RestartOptions options, ISampleRecorder recorder);

    /// <summary>The results have reached the user, so nothing of the call needs to be kept.</summary>
    void Complete()
    {
    }
}

/// <summary>This process has done its part of a call that is not over, so it has no result to give.</summary>
/// <param name="detachedFolder">Where the call can be taken up again, if this process has just submitted it.</param>
internal sealed class CallLeftException(string? detachedFolder = null) : Exception
{
    public string? DetachedFolder { get; } = detachedFolder;
}
