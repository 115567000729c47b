namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>Quick bounds on a graph's colours: cliques from below, and a colouring from above.</summary>
internal sealed class GreedyBounds(int[][] neighbours)
{
    // Keeps the search for cliques to a fraction of a second on a huge graph.
    private const long CliqueEffort = 20_000_000;

    private long _effort;

    /// <summary>Colours the vertex with most colours around it first (Brélaz 1979). Colours count from 1.</summary>
    public int[] Colouring()
    {
        int[] colours = new int[neighbours.Length];
        var around = new HashSet<int>?[neighbours.Length];
        var queue = new PriorityQueue<int, (int, int, int)>(
            neighbours.Select((near, vertex) => (vertex, (0, -near.Length, vertex))));
        while (queue.TryDequeue(out int vertex, out _))
        {
            if (colours[vertex] != 0)
            {
                continue;
            }

            while (around[vertex]?.Contains(colours[vertex] + 1) == true)
            {
                colours[vertex]++;
            }

            (colours[vertex], around[vertex]) = (colours[vertex] + 1, null);
            foreach (int other in neighbours[vertex])
            {
                if (colours[other] == 0 && (around[other] ??= []).Add(colours[vertex]))
                {
                    queue.Enqueue(other, (-around[other]!.Count, -neighbours[other].Length, other));
                }
            }
        }

        return colours;
    }

    /// <summary>The largest cliques met, each grown from an edge that no earlier one of their size holds.</summary>
    public List<int[]> LargestCliques()
    {
        List<int[]> largest = [];
        HashSet<(int, int)> covered = [];
        IEnumerable<int> vertices = Enumerable.Range(0, neighbours.Length);
        foreach (int one in vertices.OrderByDescending(vertex => neighbours[vertex].Length))
        {
            foreach (int other in neighbours[one].TakeWhile(_ => _effort < CliqueEffort))
            {
                if (other < one || covered.Contains((one, other)))
                {
                    continue;
                }

                int[] clique = Grow(one, other);
                if (largest.Count > 0 && clique.Length > largest[0].Length)
                {
                    (largest, covered) = ([], []);
                }

                if (largest.Count == 0 || clique.Length == largest[0].Length)
                {
                    largest.Add(clique);
                    covered.UnionWith(clique.SelectMany(_ => clique, (first, second) => (first, second)));
                }
            }
        }

        return largest;
    }

    private int[] Grow(int one, int other)
    {
        List<int> clique = [one, other];
        for (int[] common = Common(neighbours[one], neighbours[other]); common.Length > 0;)
        {
            int[] candidates = common;
            clique.Add(_effort < CliqueEffort
                ? candidates.MaxBy(vertex => Common(candidates, neighbours[vertex]).Length)
                : candidates[0]);
            common = Common(candidates, neighbours[clique[^1]]);
        }

        return [.. clique];
    }

    private int[] Common(int[] left, int[] right)
    {
        List<int> common = [];
        _effort += left.Length + right.Length + 10;
        for (int mine = 0, theirs = 0; mine < left.Length && theirs < right.Length;)
        {
            int order = left[mine].CompareTo(right[theirs]);
            if (order == 0)
            {
                common.Add(left[mine]);
            }

            (mine, theirs) = (mine + (order <= 0 ? 1 : 0), theirs + (order >= 0 ? 1 : 0));
        }

        return [.. common];
    }
}
