using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>The short clauses that workers have learned lately. A worker that falls far behind misses some.</summary>
internal sealed class ClauseExchange(int capacity)
{
    private readonly Lock _gate = new();

    // Batches one after another: the author, the length, and that many words.
    private readonly List<int> _words = [];
    private long _dropped;

    /// <summary>Posts a worker's words, and gives it what the others have posted since its last visit.</summary>
    /// <param name="worker">Who is visiting.</param>
    /// <param name="outgoing">Its own clauses.</param>
    /// <param name="incoming">Takes the others' clauses.</param>
    /// <param name="read">How far this worker has read; 0 at first.</param>
    public void Exchange(int worker, ReadOnlySpan<int> outgoing, Vec<int> incoming, ref long read)
    {
        lock (_gate)
        {
            ReadOnlySpan<int> words = CollectionsMarshal.AsSpan(_words);
            for (int batch = (int)Math.Max(0, read - _dropped); batch < words.Length; batch = After(batch))
            {
                if (words[batch] != worker)
                {
                    incoming.AddRange(words[(batch + 2)..After(batch)]);
                }
            }

            DropOldest();
            if (!outgoing.IsEmpty)
            {
                _words.AddRange(worker, outgoing.Length);
                _words.AddRange(outgoing);
            }

            read = _dropped + _words.Count;
        }
    }

    private int After(int batch) => batch + 2 + _words[batch + 1];

    private void DropOldest()
    {
        if (_words.Count > capacity)
        {
            int start = 0;
            while (start < _words.Count / 2)
            {
                start = After(start);
            }

            _words.RemoveRange(0, start);
            _dropped += start;
        }
    }
}
