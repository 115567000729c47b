namespace Tailcut;

/// <summary>One call of the same search for each of many inputs, which an executor runs on shared jobs.</summary>
/// <typeparam name="T">The search's answer.</typeparam>
/// <typeparam name="TResult">What the user is given for an input.</typeparam>
internal interface IBatch<T, TResult>
    where TResult : class
{
    /// <summary>That of every call.</summary>
    long MasterSeed { get; }

    /// <summary>The places of the inputs that are to be run, in the order in which they should start.</summary>
    int[] Order();

    /// <summary>Sets up an input's call. Any thread may ask.</summary>
    IBatchCall<T, TResult> Open(int input);

    /// <summary>Told how many inputs are finished, by an executor that delivers them only at the end.</summary>
    void NoteFinished(int count);
}

/// <summary>The call for one input of a batch.</summary>
internal interface IBatchCall<T, TResult> : IDisposable
    where TResult : class
{
    IWorkload<T, TResult> Workload { get; }

    /// <summary>The executor chooses the jobs. The timeout counts from the call's own start.</summary>
    RestartOptions Options { get; }

    /// <summary>Whether more attempts at once could help, and would not spoil each other's files.</summary>
    bool MayRace();

    /// <summary>Hands the result to the user. Any thread may, and each call's comes whole.</summary>
    void Deliver(RestartResult<TResult> result);
}
