namespace Tailcut;

/// <summary>A call's best answer so far, and the run that gave it. At a tie the earlier one stays.</summary>
/// <param name="isBetter">Whether a new answer replaces the one held.</param>
/// <param name="discard">Releases an answer that is no longer held.</param>
internal sealed class BestAnswer<T>(Func<T, T, bool> isBetter, Action<T>? discard = null)
{
    /// <summary>Null until there is an answer.</summary>
    public Run? Run { get; private set; }

    public T? Answer { get; private set; }

    /// <summary>True if it is now the best.</summary>
    public bool Offer(T answer, in Run run)
    {
        if (Run is not null && !isBetter(answer, Answer!))
        {
            discard?.Invoke(answer);
            return false;
        }

        Discard();
        (Answer, Run) = (answer, run);
        return true;
    }

    public void Discard()
    {
        if (Run is not null)
        {
            discard?.Invoke(Answer!);
        }
    }
}
