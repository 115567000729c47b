namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>
/// Tabucol (Hertz and de Werra 1987, with the tenure of Galinier and Hao 1999). With a fixed number of colours, it
/// gives a clashing vertex the colour that leaves the fewest clashes, and forbids the way back for a while.
/// </summary>
/// <param name="neighbours">The graph.</param>
/// <param name="goal">Gives a colouring to start from, and the number of colours to reach.</param>
/// <param name="take">Takes a colouring that has so few, and gives the answer if that ends the search.</param>
internal sealed class TabuSearch(
    int[][] neighbours, Func<(int[] Start, int Colours)> goal, Func<int[], ConstraintAnswer?> take)
    : SelfRunningSearch<ConstraintAnswer>(CostUnit.Conflicts)
{
    /// <summary>The most pairs of a vertex and a colour that it keeps tables for.</summary>
    public const long MaxPairs = 10_000_000;

    // So many steps of its inner loops take about as long as one conflict of the learning engine.
    private const int StepsPerConflict = 20_000;

    private readonly SeededRandom _random = new(0);
    private readonly int[] _colours = new int[neighbours.Length];

    // By vertex and colour: the neighbours that have the colour, and the move until which it is forbidden.
    private int[] _adjacent = [];
    private long[] _forbiddenUntil = [];
    private int _count;
    private long _clashes;
    private long _fewestClashes;
    private long _moves;
    private long _steps;

    public override Ending<ConstraintAnswer> Run(in Trial trial, CancellationToken stop)
    {
        _steps = trial.IsResumed ? _steps : 0;
        (int[] start, int colours) = goal();
        if (colours != _count || !trial.IsResumed)
        {
            Start(start, colours, trial.Seed);
        }

        while (_clashes > 0 && _steps < trial.Cutoff * StepsPerConflict && !stop.IsCancellationRequested)
        {
            Move();
        }

        long cost = _steps / StepsPerConflict;
        return _clashes == 0 && take(Array.ConvertAll(_colours, colour => colour + 1)) is { } answer
            ? new(Outcome.Solved, cost, answer)
            : new(Outcome.CutOff, cost);
    }

    private void Start(int[] start, int colours, int seed)
    {
        _random.Reseed(seed);
        (_count, _clashes) = (colours, 0);
        (_adjacent, _forbiddenUntil) = (new int[_colours.Length * colours], new long[_colours.Length * colours]);
        for (int vertex = 0; vertex < _colours.Length; vertex++)
        {
            int colour = _colours[vertex] = start[vertex] <= colours ? start[vertex] - 1 : _random.Next(colours);
            _clashes += _adjacent[(vertex * colours) + colour];
            Array.ForEach(neighbours[vertex], other => _adjacent[(other * colours) + colour]++);
            _steps += neighbours[vertex].Length + colours;
        }

        _fewestClashes = _clashes;
    }

    private void Move()
    {
        (int mover, int target, int least, int ties, int clashing) = (-1, 0, int.MaxValue, 0, 0);
        for (int vertex = 0; vertex < _colours.Length; vertex++)
        {
            (int row, int own) = (vertex * _count, _colours[vertex]);
            int present = _adjacent[row + own];
            clashing += present > 0 ? 1 : 0;
            for (int colour = 0; present > 0 && colour < _count; colour++)
            {
                int change = _adjacent[row + colour] - present;
                if (change <= least && colour != own
                    && (_forbiddenUntil[row + colour] <= _moves || _clashes + change < _fewestClashes))
                {
                    (ties, least) = (change < least ? 1 : ties + 1, change);
                    (mover, target) = _random.Next(ties) == 0 ? (vertex, colour) : (mover, target);
                }
            }
        }

        (_moves, _steps) = (_moves + 1, _steps + _colours.Length + ((long)clashing * _count));
        if (mover >= 0)
        {
            _forbiddenUntil[(mover * _count) + _colours[mover]] = _moves + _random.Next(10) + (6 * clashing / 10);
            foreach (int other in neighbours[mover])
            {
                _adjacent[(other * _count) + _colours[mover]]--;
                _adjacent[(other * _count) + target]++;
            }

            (_colours[mover], _clashes) = (target, _clashes + least);
            _fewestClashes = Math.Min(_fewestClashes, _clashes);
        }
    }
}
