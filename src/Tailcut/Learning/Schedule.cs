namespace Tailcut;

/// <summary>So many runs of one move, one after another.</summary>
internal readonly record struct Block(Move Move, long Runs);

/// <summary>
/// A list of runs that is settled in advance. After its last step, its solvers take turns, each with its longest
/// cutoff so far times <see cref="Growth"/>, so that it is complete.
/// </summary>
internal sealed class Schedule
{
    public const double DefaultGrowth = 1.5;

    private readonly List<Block> _blocks = [];
    private Move[]? _longest;

    public Schedule(IEnumerable<Block> blocks, double growth = DefaultGrowth)
    {
        Growth = growth;
        foreach (Block block in blocks)
        {
            if (_blocks is [.., var last] && last.Move == block.Move)
            {
                _blocks[^1] = last with { Runs = last.Runs + block.Runs };
            }
            else
            {
                _blocks.Add(block);
            }
        }
    }

    /// <summary>At least one.</summary>
    public IReadOnlyList<Block> Blocks => _blocks;

    public double Growth { get; }

    /// <summary>The steps, and those after them for ever.</summary>
    public IEnumerable<Block> Endless()
    {
        foreach (Block block in _blocks)
        {
            yield return block;
        }

        _longest ??= [.. _blocks.GroupBy(block => block.Move.Solver)
            .Select(own => own.MaxBy(block => block.Move.Cutoff).Move)];
        Move[] longest = [.. _longest];
        for (int turn = 0; ; turn = (turn + 1) % longest.Length)
        {
            longest[turn] = longest[turn] with { Cutoff = longest[turn].Cutoff * Growth };
            yield return new Block(longest[turn], double.IsFinite(longest[turn].Cutoff) ? 1 : long.MaxValue);
        }
    }

    /// <summary>Each run in turn, for ever.</summary>
    public IEnumerable<Move> Moves()
    {
        foreach ((Move move, long runs) in Endless())
        {
            for (long run = 0; run < runs; run++)
            {
                yield return move;
            }
        }
    }

    /// <summary>
    /// The blocks that start before the bound if every run goes to its cutoff; the last is shortened to fit.
    /// </summary>
    public IEnumerable<Block> UpTo(CostModel costModel)
    {
        double left = costModel.Bound;
        foreach ((Move move, long runs) in Endless())
        {
            yield return new Block(move, Math.Min(runs, costModel.RunsToFill(left, move.Cutoff)));
            if ((left -= runs * (move.Cutoff + costModel.Overhead)) <= 0)
            {
                yield break;
            }
        }
    }
}

/// <summary>How a schedule is charged: the overhead for each run, and at most the bound for an instance.</summary>
/// <param name="Bound">Streeter's B.</param>
/// <param name="Overhead">What a run costs to start.</param>
internal readonly record struct CostModel(double Bound, double Overhead)
{
    public long RunsToFill(double amount, double cutoff) =>
        (long)Math.Clamp(Math.Ceiling(amount / (cutoff + Overhead)), 1, 1e15);
}
