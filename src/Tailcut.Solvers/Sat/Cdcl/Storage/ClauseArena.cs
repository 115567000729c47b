using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Clauses one after another in a single array, each named by its offset. A clause that shrinks leaves zeros behind.
/// </summary>
internal sealed class ClauseArena
{
    private Flat<int> _words = new(0);

    /// <summary>The offset of the next clause to be added.</summary>
    public int End { get; set; }

    /// <summary>For loops that keep the array in a register. Stale after <see cref="Add"/>.</summary>
    public Flat<int> Words => _words;

    public Clause this[int offset]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref _words[offset]);
    }

    public void Reserve(long words) => _words.Reserve(words);

    public int Add(ReadOnlySpan<Lit> lits)
    {
        int offset = End;
        _words.Reserve((long)offset + Clause.HeaderWords + lits.Length);
        End += Clause.HeaderWords + lits.Length;
        _words[offset] = lits.Length;
        _words[offset + 1] = 2;
        _words[offset + 2] = 0;
        lits.CopyTo(this[offset].Lits);
        return offset;
    }

    /// <summary>Gives a clause other literals, no more than it had.</summary>
    public void Rewrite(int offset, ReadOnlySpan<Lit> lits)
    {
        Clause clause = this[offset];
        lits.CopyTo(clause.Lits);
        MemoryMarshal.AsBytes(clause.Lits[lits.Length..]).Clear();
        clause.Size = lits.Length;
        clause.Searched = 2;
        clause.Glue = Math.Min(clause.Glue, lits.Length - 1);
    }

    /// <summary>Moves a clause to a lower offset, and returns the offset after it.</summary>
    public int Move(int from, int to)
    {
        int words = Clause.HeaderWords + this[from].Size;
        if (from != to)
        {
            _words.Slice(from, words).CopyTo(_words.Slice(to, words));
        }

        return to + words;
    }

    /// <summary>
    /// The offsets of the clauses from one on, garbage included. The current one may be moved or rewritten.
    /// </summary>
    public Cursor From(int offset) => new(this, offset);

    public Cursor GetEnumerator() => From(0);

    public struct Cursor(ClauseArena arena, int next)
    {
        private int _next = next;

        public int Current { get; private set; }

        public readonly Cursor GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            for (; _next < arena.End; _next++)
            {
                int size = arena._words[_next];
                if (size != 0)
                {
                    Current = _next;
                    _next += Clause.HeaderWords + size;
                    return true;
                }
            }

            return false;
        }
    }
}
