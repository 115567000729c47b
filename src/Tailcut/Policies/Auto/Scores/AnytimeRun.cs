namespace Tailcut.Adaptive;

/// <summary>A run that improves as it goes. Its loss is its score, turned so that lower is better.</summary>
internal sealed class AnytimeRun(int solver, int slot)
{
    private readonly List<ScorePoint> _pauses = [];

    public int Solver => solver;

    public int Slot => slot;

    /// <summary>The cost that it may reach whatever its rank.</summary>
    public double Promised { get; init; }

    public bool IsRunning { get; set; }

    public bool HasEnded { get; set; }

    public bool IsPaused => !IsRunning && !HasEnded;

    public double Cost { get; private set; }

    /// <summary>The highest rung that it has reached; −1 if none.</summary>
    public int Rung { get; set; } = -1;

    /// <summary>Infinite while it has no score.</summary>
    public double Loss { get; private set; } = double.PositiveInfinity;

    /// <summary>By how much it has improved since it had a third of its cost, or since its first score.</summary>
    public double Gain { get; private set; }

    /// <summary>Its loss if it gains as much again. So a run that starts slowly but improves fast ranks high.</summary>
    public double Forecast => Loss - Gain;

    public void Note(in Run run)
    {
        Cost = run.Cost;
        if (run.Scored is not { } score)
        {
            return;
        }

        // A run with no trace is known only at its pauses.
        Loss = score.Loss;
        _pauses.Add(new ScorePoint(Cost, score.Score.Value));
        IReadOnlyList<ScorePoint> points = score.Trace.Count > 0 ? score.Trace : _pauses;
        double before = points.LastOrDefault(point => point.Cost <= Cost / AutoTuning.RungRatio, points[0]).Score;
        Gain = Math.Max(0, (score.IsMaximized ? -before : before) - Loss);
    }
}
