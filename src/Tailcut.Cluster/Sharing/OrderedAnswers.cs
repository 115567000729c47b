namespace Tailcut.Cluster;

/// <summary>
/// The attempts that would end a call whose winner is the first in order. A worker notes its own and leaves, and the
/// others go on only with attempts before the earliest that is noted.
/// </summary>
internal sealed class OrderedAnswers(CallFolder folder)
{
    private const string Stem = "answer";

    /// <summary>The earliest so far; null while there is none.</summary>
    public long? First => folder.Noted(Stem).Min(attempt => (long?)attempt);

    public void Add(long attempt, StopCause cause, Incarnation by) => folder.Note($"{Stem}-{attempt}", $"{cause} {by}");

    /// <summary>The call's end, once every worker that had an attempt up to the first answer has made it.</summary>
    public StopOrder? Confirmed(int workers, Func<int, bool> isDone) =>
        First is { } first && Enumerable.Range(0, (int)Math.Min(first, workers)).All(isDone)
        && folder.ReadNote($"{Stem}-{first}")?.Split(' ') is [var cause, var by]
            ? new StopOrder(Enum.Parse<StopCause>(cause), Incarnation.Parse(by))
            : null;
}
