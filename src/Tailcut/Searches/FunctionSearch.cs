using System.Runtime.CompilerServices;

namespace Tailcut;

/// <summary>
/// A C# function as a search, cut by its token where cost is time and by its budget where it is counted.
/// </summary>
internal sealed class FunctionSearch<T>(RestartOptions options) : ISearch<T>
{
    /// <summary>The function, if it blocks.</summary>
    public Func<Attempt, CancellationToken, T?>? Blocking { get; init; }

    /// <summary>The function, if it does not.</summary>
    public Func<Attempt, CancellationToken, ValueTask<T>>? Asynchronous { get; init; }

    public CostUnit Unit => options.CountSteps ? CostUnit.Steps : CostUnit.Seconds;

    public IReadOnlyList<string> Features => options.Features;

    /// <summary>
    /// Whether only the driver's few instructions lie between two attempts. Then one's end is the next one's start,
    /// which saves a reading of the clock: a quarter of what an attempt costs us.
    /// </summary>
    private bool RunsBackToBack { get; } =
        options is { Policy: FixedPolicy or SequencePolicy, Jobs: 1, History: null, OnRun: null, Progress: null }
        && options.Features.Count == 0;

    public IRunner<T> CreateRunner(int solver) => new Runner(this, options.CountSteps, options.Clock);

    private sealed class Runner(FunctionSearch<T> search, bool isCounted, TimeProvider clock) : IRunner<T>
    {
        private readonly double _secondsPerTick = 1.0 / clock.TimestampFrequency;
        private Alarm? _alarm;
        private long _start;
        private long _end;

        public ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop)
        {
            if (!isCounted)
            {
                _start = search.RunsBackToBack && _alarm is not null ? _end : clock.GetTimestamp();
                stop = (_alarm ??= new Alarm(clock, stop)).Set(_start, trial.PresentCutoff);
            }

            AttemptWatch? watch = trial.Watcher is null ? null : new(trial, search.Features.Count, _alarm, _start);
            var attempt = new Attempt(trial, isCounted, watch, stop);
            return search.Blocking is { } function ? new(End(attempt, Call(function, attempt))) : CallAsync(attempt);
        }

        public void Dispose() => _alarm?.Dispose();

        private static T? Call(Func<Attempt, CancellationToken, T?> function, Attempt attempt)
        {
            try
            {
                return function(attempt, attempt.Token);
            }
            catch (Exception exception) when (IsAnswerTo(exception, attempt.Token))
            {
                attempt.IsCutOff = true;
                return default;
            }
        }

        // A cancellation that we did not ask for is the function's own fault, and is reported.
        private static bool IsAnswerTo(Exception exception, CancellationToken token) =>
            token.IsCancellationRequested && exception switch
            {
                AggregateException many => many.Flatten().InnerExceptions.All(one => one is OperationCanceledException),
                _ => exception is OperationCanceledException,
            };

        private async ValueTask<Ending<T>> CallAsync(Attempt attempt)
        {
            try
            {
                return End(attempt, await search.Asynchronous!(attempt, attempt.Token).ConfigureAwait(false));
            }
            catch (Exception exception) when (IsAnswerTo(exception, attempt.Token))
            {
                attempt.IsCutOff = true;
                return End(attempt, default);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Ending<T> End(Attempt attempt, T? value)
        {
            double cost = isCounted ? attempt.Steps : ((_end = clock.GetTimestamp()) - _start) * _secondsPerTick;

            // An answer that comes late is still an answer; giving up after the token fired is not a failure.
            Outcome outcome = attempt.IsCutOff ? Outcome.CutOff
                : value is not null && attempt.Failure is null ? Outcome.Solved
                : attempt.Token.IsCancellationRequested ? Outcome.CutOff
                : Outcome.Failed;
            return new(outcome, cost, value)
            {
                Reason = outcome == Outcome.Failed ? attempt.Failure : null,
                Score = attempt.Failure is null && value is not null ? attempt.Score : null,
            };
        }
    }
}
