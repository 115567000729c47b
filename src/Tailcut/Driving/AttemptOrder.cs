namespace Tailcut;

/// <summary>
/// Holds each ending back until all earlier attempts have ended, so that a call with many jobs sees them just as a call
/// with one would.
/// </summary>
/// <param name="discard">Releases an answer.</param>
internal sealed class AttemptOrder<T>(Action<T> discard)
{
    private readonly Dictionary<long, (Run Run, Ending<T> Ending)> _held = [];
    private long _released;
    private int _decisive;

    /// <summary>Whether an ending that is held back would end the call, so that later attempts are wasted.</summary>
    public bool HoldsAnAnswer => _decisive > 0;

    public void Hold(in Run run, in Ending<T> ending)
    {
        _held[run.Attempt] = (run, ending);
        _decisive += IsDecisive(run, ending) ? 1 : 0;
    }

    /// <summary>The ending whose turn it is, if that attempt has ended.</summary>
    public (Run Run, Ending<T> Ending)? Release()
    {
        if (!_held.Remove(_released + 1, out (Run Run, Ending<T> Ending) due))
        {
            return null;
        }

        (_released, _decisive) = (_released + 1, _decisive - (IsDecisive(due.Run, due.Ending) ? 1 : 0));
        return due;
    }

    /// <summary>The call is over, and the answers whose turn never came do not count.</summary>
    public void DiscardHeld()
    {
        foreach ((_, Ending<T> ending) in _held.Values.Where(held => held.Ending.HasAnswer))
        {
            discard(ending.Answer!);
        }
    }

    private static bool IsDecisive(in Run run, in Ending<T> ending) =>
        run.Outcome == Outcome.Solved || ending.IsHopeless;
}
