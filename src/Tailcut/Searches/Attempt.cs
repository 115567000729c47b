namespace Tailcut;

/// <summary>One try of a function: its seed, its budget, and the way to say that it failed.</summary>
public sealed class Attempt
{
    private readonly bool _isCounted;
    private readonly AttemptWatch? _watch;

    internal Attempt(in Trial trial, bool isCounted, AttemptWatch? watch, CancellationToken token)
    {
        Seed = trial.Seed;
        Number = trial.Attempt;
        Cutoff = watch?.Cutoff ?? trial.Cutoff;
        _watch = watch;
        _isCounted = isCounted;
        Token = token;
    }

    /// <summary>From 1 to <see cref="Seeds.Max"/>. All of the attempt's randomness should come from it.</summary>
    public int Seed { get; }

    /// <summary>Its place in the call, from 1.</summary>
    public long Number { get; }

    /// <summary>Where it will be cut, in seconds or steps; may be infinite. A report may move it.</summary>
    public double Cutoff { get; private set; }

    /// <summary>Random numbers from <see cref="Seed"/>.</summary>
    public SeededRandom Random => field ??= new SeededRandom(Seed);

    /// <summary>The steps counted so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether <see cref="Spend"/> or <see cref="Report"/> has refused. Its result is then ignored.</summary>
    public bool IsCutOff { get; internal set; }

    /// <summary>How good the answer is that the function returns. See <see cref="RestartOptions.Objective"/>.</summary>
    public double? Score { get; set; }

    internal CancellationToken Token { get; }

    internal string? Failure { get; private set; }

    /// <summary>
    /// Counts steps, such as one for each backtrack. False means that the attempt is over and the function should
    /// return: its steps are used up (see <see cref="RestartOptions.CountSteps"/>) or its token is cancelled.
    /// </summary>
    public bool Spend(long steps = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        if (IsCutOff || Token.IsCancellationRequested)
        {
            IsCutOff = true;
        }
        else if (_isCounted && steps > Cutoff - Steps)
        {
            IsCutOff = true;
            Steps = (long)Cutoff;
        }
        else
        {
            Steps += steps;
        }

        return !IsCutOff;
    }

    /// <summary>
    /// Shows how the attempt is going, so that a dynamic policy can cut it as soon as it looks bad. Call it at like
    /// points of every attempt, from one thread at a time. False means that the attempt is over.
    /// </summary>
    /// <param name="values">One for each of <see cref="RestartOptions.Features"/>; NaN for one that is unknown.</param>
    /// <exception cref="ArgumentException">The attempt is watched, and the values do not match the names.</exception>
    public bool Report(params ReadOnlySpan<double> values)
    {
        IsCutOff |= Token.IsCancellationRequested;
        if (!IsCutOff && _watch is not null)
        {
            IsCutOff = _watch.ShouldCut(Steps, values);
            Cutoff = _watch.Cutoff;
        }

        return !IsCutOff;
    }

    /// <summary>
    /// Says that this seed led nowhere, as returning null does. What the function returns is ignored.
    /// </summary>
    public void Fail(string reason = "failed") => Failure = reason ?? "failed";
}
