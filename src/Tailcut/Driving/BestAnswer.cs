namespace Tailcut;

/// <summary>
/// The best answer so far, and the run that gave it. The better score wins, and any score wins over none.
/// </summary>
/// <param name="isBetter">Where scores do not decide, whether a new answer replaces the one held.</param>
/// <param name="discard">Releases an answer that is no longer held.</param>
internal sealed class BestAnswer<T>(Func<T, T, bool> isBetter, Action<T>? discard = null)
{
    /// <summary>Null until there is an answer.</summary>
    public Run? Run { get; private set; }

    public T? Answer { get; private set; }

    /// <summary>True if it is now the best.</summary>
    public bool Offer(T answer, in Run run)
    {
        if (Run is { } held && !(Beats(run.Scored, held.Scored) ?? isBetter(answer, Answer!)))
        {
            discard?.Invoke(answer);
            return false;
        }

        Discard();
        (Answer, Run) = (answer, run);
        return true;
    }

    /// <summary>Whether an answer with this score would replace the one held, whatever else it is.</summary>
    public bool IsBeatenBy(RunScore score) => Beats(score, Run?.Scored) == true;

    public void Discard()
    {
        if (Run is not null)
        {
            discard?.Invoke(Answer!);
        }
    }

    /// <summary>Null if the scores do not decide.</summary>
    private static bool? Beats(RunScore? one, RunScore? held) => one?.Score == held?.Score ? null
        : held is null || (one is not null && one.Score.Beats(held.Score, one.IsMaximized));
}
