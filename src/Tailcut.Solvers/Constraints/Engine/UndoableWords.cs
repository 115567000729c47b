using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Constraints.Engine;

/// <summary>Words that go back to their old values on backtracking: wide domains, and the propagators' state.</summary>
internal sealed class UndoableWords
{
    private readonly Vec<long> _words = new();
    private readonly Vec<(int Place, long Old)> _trail = new();

    /// <summary>A point to <see cref="Undo"/> to.</summary>
    public int Mark => _trail.Count;

    public long this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _words[place];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            ref long word = ref _words[place];
            if (word != value)
            {
                _trail.Add((place, word));
                word = value;
            }
        }
    }

    /// <summary>Gives the place of the first of some new words.</summary>
    public int Add(params ReadOnlySpan<long> values)
    {
        _words.AddRange(values);
        return _words.Count - values.Length;
    }

    public void Undo(int mark)
    {
        for (int entry = _trail.Count - 1; entry >= mark; entry--)
        {
            _words[_trail[entry].Place] = _trail[entry].Old;
        }

        _trail.Resize(mark);
    }
}
