namespace Tailcut;

/// <summary>A policy at work in one call. The driver never calls it from two threads at once.</summary>
public abstract class Scheduler
{
    /// <summary>Whether the policy is measuring, so that the call should go on even though it has an answer.</summary>
    internal virtual bool IsExploring => false;

    /// <summary>The next step of a job, numbered from 0.</summary>
    public abstract Step Next(int job);

    /// <summary>Sees how that job's last step ended.</summary>
    public virtual void Observe(int job, in Run run)
    {
    }

    /// <summary>The call is over, for whatever reason.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>
    /// Comes just before <see cref="Observe"/> if the run in a slot could not be paused. A step in that slot goes on
    /// with it, and any other step ends it first.
    /// </summary>
    internal virtual void CannotPause(int job, string why)
    {
    }
}
