namespace Tailcut;

/// <summary>A C# function as a search, cut by its token where cost is time and by its budget where it is counted.</summary>
internal sealed class FunctionSearch<T>(Func<Attempt, CancellationToken, ValueTask<T?>> function, RestartOptions options)
    : ISearch<T>
{
    public CostUnit Unit => options.CountSteps ? CostUnit.Steps : CostUnit.Seconds;

    public IRunner<T> CreateRunner(int solver) => new Runner(function, options.CountSteps, options.Clock);

    private sealed class Runner(Func<Attempt, CancellationToken, ValueTask<T?>> function, bool isCounted, TimeProvider clock)
        : IRunner<T>
    {
        private readonly double _secondsPerTick = 1.0 / clock.TimestampFrequency;
        private Alarm? _alarm;

        public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop)
        {
            long start = isCounted ? 0 : clock.GetTimestamp();
            CancellationToken token = isCounted ? stop : (_alarm ??= new Alarm(clock, stop)).Set(start, trial.Cutoff);
            var attempt = new Attempt(trial, isCounted, token);
            try
            {
                ValueTask<T?> pending = function(attempt, token);
                return pending.IsCompletedSuccessfully
                    ? new(End(attempt, pending.Result, start, token))
                    : AwaitEnd(attempt, pending, start, token);
            }
            catch (Exception exception) when (IsAnswerTo(exception, token))
            {
                return new(CutOff(attempt, start));
            }
        }

        public void Dispose() => _alarm?.Dispose();

        // A cancellation that we did not ask for is the function's own fault, and is reported.
        private static bool IsAnswerTo(Exception exception, CancellationToken token) =>
            token.IsCancellationRequested && exception switch
            {
                AggregateException many => many.Flatten().InnerExceptions.All(one => one is OperationCanceledException),
                _ => exception is OperationCanceledException,
            };

        private async ValueTask<Ending<T>> AwaitEnd(Attempt attempt, ValueTask<T?> pending, long start, CancellationToken token)
        {
            try
            {
                return End(attempt, await pending.ConfigureAwait(false), start, token);
            }
            catch (Exception exception) when (IsAnswerTo(exception, token))
            {
                return CutOff(attempt, start);
            }
        }

        private Ending<T> End(Attempt attempt, T? value, long start, CancellationToken token)
        {
            // An answer that comes late is still an answer; giving up after the token fired is not a failure.
            bool hasAnswer = value is not null && attempt.Failure is null;
            if (attempt.IsCutOff || (!hasAnswer && token.IsCancellationRequested))
            {
                return CutOff(attempt, start);
            }

            double cost = StopCounting(attempt, start);
            return hasAnswer ? new(Outcome.Solved, cost, value) : new(Outcome.Failed, cost) { Reason = attempt.Failure };
        }

        private Ending<T> CutOff(Attempt attempt, long start) => new(Outcome.CutOff, StopCounting(attempt, start));

        private double StopCounting(Attempt attempt, long start)
        {
            _alarm?.Clear();
            return isCounted ? attempt.Steps : (clock.GetTimestamp() - start) * _secondsPerTick;
        }
    }
}
