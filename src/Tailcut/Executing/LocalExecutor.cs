namespace Tailcut;

/// <summary>Runs a call's steps in this process, on the driver.</summary>
/// <param name="interrupt">Stops the call.</param>
internal sealed class LocalExecutor(CancellationToken interrupt) : IExecutor
{
    /// <summary>As <see cref="Restart"/> does it, except that an interrupt too gives a result.</summary>
    public static RestartResult<T> Drive<T>(ISearch<T> search, RestartOptions options, CancellationToken stop)
    {
        try
        {
            return Restart.Run(search, options, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new RestartResult<T>(default) { Cause = StopCause.Interrupt };
        }
    }

    public RestartResult<TResult> Race<T, TResult>(IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class
    {
        RestartResult<T> result = Drive(workload.Search, options, interrupt);
        return result.With(workload.ResultOf(result.Best));
    }

    public StopCause RaceEach<T, TResult>(IBatch<T, TResult> batch, int jobs)
        where TResult : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        new LocalBatch<T, TResult>(batch, jobs, stop).Run();
        return interrupt.IsCancellationRequested ? StopCause.Interrupt : StopCause.None;
    }

    public string? Sample(SamplePlan plan, RestartOptions options, ISampleRecorder recorder)
    {
        using IEnumerator<long> places = plan.Remaining().GetEnumerator();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        var sampler = new Sampler(plan, () => places.MoveNext() ? places.Current : -1);
        if (plan.Due > 0)
        {
            options = options with { Jobs = (int)Math.Min(plan.Due, options.Jobs), MaxAttempts = plan.Due };
            Drive(sampler, sampler.Options(options, Record), stop.Token);
        }

        return null;

        void Record(CallIdentity call, Run run)
        {
            if (!run.Why.IsByCall)
            {
                recorder.Log(run);
                recorder.Remember(call.Id, run);
            }

            if (plan.IsSettled)
            {
                stop.Cancel();
            }
        }
    }

    public void Dispose()
    {
    }
}
