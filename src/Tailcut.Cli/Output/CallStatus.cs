namespace Tailcut.Cli;

/// <summary>Keeps the driver's latest progress, and words it for the status line.</summary>
internal sealed class CallStatus(Call call, Func<string?>? detail) : IProgress<RestartProgress>
{
    private readonly Lock _gate = new();
    private RestartProgress _latest;

    public void Report(RestartProgress value)
    {
        lock (_gate)
        {
            _latest = value;
        }
    }

    public string CountAttempts() => Words.Count(_latest.Attempts, "attempt");

    public string Describe()
    {
        RestartProgress progress;
        lock (_gate)
        {
            progress = _latest;
        }

        string?[] parts =
        [
            Words.Time(call.Elapsed.TotalSeconds),
            progress.Attempts == 0 ? "starting" : $"attempt {Words.Number(progress.Attempts)}",
            progress.Attempts == 0 ? null
                : double.IsFinite(progress.Cutoff) ? $"cutoff {Words.Cost(progress.Cutoff, progress.Unit)}"
                : "no cutoff",
            progress.Unit.IsTime || progress.Cost == 0 ? null : $"{Words.Cost(progress.Cost, progress.Unit)} so far",
            detail?.Invoke(),
            call.TimeLeft is { } left ? $"{Words.Time(left.TotalSeconds)} left" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
