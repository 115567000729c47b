namespace Tailcut.Processes;

/// <summary>An attempt whose processes exist, running or paused. Disposing it ends them.</summary>
internal sealed class LiveAttempt(CommandAttempt attempt, Supervisor supervisor, OutputCapture output) : IDisposable
{
    public CommandAttempt Attempt => attempt;

    public Supervisor Supervisor => supervisor;

    public OutputCapture Output => output;

    /// <summary>Its cost at the last cutoff that it outlived; 0 before the first.</summary>
    public double Cost { get; set; }

    public void Dispose()
    {
        supervisor.Dispose();
        output.Dispose();
    }
}
