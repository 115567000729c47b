namespace Tailcut.Records;

/// <summary>How a row says that its run ended. Where its cells disagree, the later member wins.</summary>
internal enum Status : byte
{
    /// <summary>Nothing is said, so it is solved unless it reached the cutoff.</summary>
    Unstated,
    Solved,

    /// <summary>No answer, but whether it was stopped or gave up is not said.</summary>
    Unsolved,
    Failed,
    CutOff,

    /// <summary>The row is no run, such as a job that never started.</summary>
    NotRun,
}

/// <summary>A row as it was read. What only the whole file can tell is settled when the file ends.</summary>
internal record struct Entry()
{
    /// <summary>NaN where the row gives none.</summary>
    public double Cost = double.NaN;
    public double Limit = double.PositiveInfinity;
    public long Attempt;
    public int Seed;
    public int Group;

    /// <summary>An index into the builder's reasons, or −1.</summary>
    public int Reason = -1;
    public Status Status;
    public Mark CostMark;
    public Mark LimitMark;
}

/// <summary>A list that grows in blocks, so that millions of rows are never copied or held twice.</summary>
internal sealed class EntryList
{
    private const int BlockBits = 10;
    private const int BlockMask = (1 << BlockBits) - 1;

    private readonly List<Entry[]> _blocks = [];

    public int Count { get; private set; }

    public ref Entry this[int index] => ref _blocks[index >> BlockBits][index & BlockMask];

    public void Add(in Entry entry)
    {
        if ((Count & BlockMask) == 0)
        {
            _blocks.Add(new Entry[BlockMask + 1]);
        }

        this[Count++] = entry;
    }
}
