using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>
/// Posts tasks that must not overlap: a flag for the order of each pair, and edge finding over them all.
/// </summary>
internal sealed class DisjunctivePoster(Network network, LinearPoster linear, int[] starts, int[] durations)
{
    // Both grow with the square of the count of tasks. Past this, a timetable serves instead.
    private const int MaxTasks = 200;

    private readonly Store _store = network.Store;

    public void Post(bool isStrict)
    {
        bool isFew = starts.Length <= MaxTasks;

        // A timetable does not see a task with no duration, so such a task keeps its pairs where it counts.
        List<int> earlierEmpty = [];
        for (int one = 0; one < starts.Length && (isFew || isStrict); one++)
        {
            foreach (int other in isFew || MayBeEmpty(one) ? Enumerable.Range(0, one) : earlierEmpty)
            {
                Order(one, other, isStrict);
            }

            if (MayBeEmpty(one))
            {
                earlierEmpty.Add(one);
            }
        }

        if (!isFew)
        {
            int unit = _store.Add(Domain.Between(1, 1));
            network.Post(new Timetable(_store, starts, durations, [.. starts.Select(_ => unit)], unit));
        }
        else if (starts.Length > 2)
        {
            network.Post(new EdgeFinder(_store, starts, durations, SignedView.Plain));
            network.Post(new EdgeFinder(_store, starts, durations, SignedView.Negated));
        }
    }

    private bool MayBeEmpty(int task) => _store.Min(durations[task]) == 0;

    private void Order(int one, int other, bool isStrict)
    {
        Atom before = NewFlag(), after = !before;
        if (!isStrict && (MayBeEmpty(one) || MayBeEmpty(other)))
        {
            after = NewFlag();
            network.Require(before, after, Atom.AtMost(durations[one], 0), Atom.AtMost(durations[other], 0));
        }

        linear.Precede(starts[one], durations[one], starts[other], before);
        linear.Precede(starts[other], durations[other], starts[one], after);
    }

    private Atom NewFlag() => Atom.AtLeast(_store.Add(Domain.Boolean), 1);
}
