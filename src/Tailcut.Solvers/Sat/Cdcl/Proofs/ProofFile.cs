namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Where a DRAT proof goes. Workers append whole lines to it, one worker at a time.</summary>
internal sealed class ProofFile(Stream stream, ProofFormat format)
{
    private readonly Lock _gate = new();
    private bool _isComplete;

    public ProofFormat Format => format;

    /// <param name="lines">The next steps.</param>
    /// <param name="completes">Whether they end with the empty clause, after which nothing more is written.</param>
    public void Append(ReadOnlySpan<byte> lines, bool completes)
    {
        lock (_gate)
        {
            if (!_isComplete)
            {
                _isComplete = completes;
                stream.Write(lines);
            }
        }
    }

    public void Flush()
    {
        lock (_gate)
        {
            stream.Flush();
        }
    }
}
