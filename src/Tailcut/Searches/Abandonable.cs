namespace Tailcut;

/// <summary>Work that cannot be interrupted, such as reading a stalled pipe, but need not be waited for.</summary>
internal static class Abandonable
{
    /// <summary>
    /// The result, or null if the token is cancelled first. The work then goes on, on a thread that ends with the
    /// process, so it must not change what the caller still uses.
    /// </summary>
    public static T? Run<T>(Func<T> work, CancellationToken stop)
        where T : class
    {
        if (!stop.CanBeCanceled)
        {
            return work();
        }

        Task<T> task = Task.Factory.StartNew(
            work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return WaitHandle.WaitAny([((IAsyncResult)task).AsyncWaitHandle, stop.WaitHandle]) == 0
            ? task.GetAwaiter().GetResult()
            : null;
    }
}
