using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Improving;

/// <summary>The tour to start from.</summary>
internal static class GreedyTour
{
    /// <summary>Takes the fixed edges, then each shortest one that fits, then goes from path to nearest path.</summary>
    public static int[] Tour(TourProblem problem, DistanceTable distances, SparseGraph near)
    {
        var paths = new Paths(distances.Count);
        foreach ((int a, int b) in problem.FixedEdges.Concat(near.Edges.Select(edge => (edge.A, edge.B))))
        {
            paths.TryAdd(a, b);
        }

        List<int> ends = [.. Enumerable.Range(0, distances.Count).Where(paths.IsEnd)];
        if (ends is [int start, ..])
        {
            for (int from = paths.OtherEnd(start); ; from = paths.OtherEnd(start))
            {
                ends.RemoveAll(city => city == start || city == from || !paths.IsEnd(city));
                if (ends.Count == 0)
                {
                    paths.TryAdd(from, start);
                    break;
                }

                paths.TryAdd(from, ends.MinBy(to => distances[from, to]));
            }
        }

        return paths.Order();
    }
}
