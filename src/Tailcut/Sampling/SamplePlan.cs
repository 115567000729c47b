namespace Tailcut;

/// <summary>One run of a sample.</summary>
/// <param name="Instance">Its place in the list of instances.</param>
/// <param name="Number">Its place among that instance's runs, from 1.</param>
/// <param name="Seed">Follows from the master seed, the instance's name and the number.</param>
/// <param name="Cutoff">May be infinite.</param>
internal readonly record struct PlannedRun(int Instance, int Number, int Seed, double Cutoff);

/// <summary>How many runs each instance gets, and how far each may go.</summary>
/// <param name="Runs">For each instance.</param>
/// <param name="Cutoff">Infinite for none.</param>
/// <param name="IsHarmonic">Whether run j is limited to the cutoff over j (Streeter, Golovin and Smith 2007).</param>
/// <param name="Solver">The name for the log's solver column, if any.</param>
internal sealed record SampleDesign(int Runs, double Cutoff, bool IsHarmonic, string? Solver)
{
    /// <summary>Says which instances need fewer runs than planned, if any may.</summary>
    public IStoppingRule? Rule { get; init; }

    /// <summary>If set, an instance's seeds follow from its content too, so a changed one is measured afresh.</summary>
    public Func<int, string?>? DigestOf { get; init; }

    /// <summary>The most runs to make in one call. The rest are left for a later one.</summary>
    public long MaxRuns { get; init; } = long.MaxValue;

    /// <summary>The seeds that runs may get; all if null.</summary>
    public SeedRange? SeedRange { get; init; }
}

/// <summary>The runs of a sample, in the order in which they are made, and which of them are done.</summary>
/// <param name="instances">What is measured.</param>
/// <param name="design">How.</param>
/// <param name="masterSeed">The call's.</param>
/// <param name="seedOffsetOf">Gives each instance's name a master seed of its own.</param>
internal sealed class SamplePlan(
    IInstanceSet instances, SampleDesign design, long masterSeed, Func<string, long> seedOffsetOf)
{
    private readonly long[] _masters =
        [.. instances.Names.Select((name, place) => masterSeed + seedOffsetOf(name + design.DigestOf?.Invoke(place)))];

    private readonly HashSet<(int Instance, int Number)> _done = [];

    public IInstanceSet Instances => instances;

    public SampleDesign Design => design;

    public long MasterSeed => masterSeed;

    public long Total => (long)design.Runs * _masters.Length;

    /// <summary>How many runs earlier calls made.</summary>
    public long Done => _done.Count;

    /// <summary>How many this call should make, unless the design's rule stops it sooner.</summary>
    public long Due => IsSettled ? 0 : Math.Min(Total - Done, design.MaxRuns);

    /// <summary>Whether the design's rule wants no more runs of any instance.</summary>
    public bool IsSettled => design.Rule?.IsOver == true;

    /// <summary>The places in the plan, from 0, of the runs that are not done and still wanted.</summary>
    public IEnumerable<long> Remaining() => Enumerable.Sequence(0, Total - 1, 1)
        .Where(place => !IsDone(place) && design.Rule?.IsSettled(Locate(place).Instance) != true);

    public bool IsDone(long place) => _done.Contains(Locate(place));

    public PlannedRun At(long place)
    {
        (int instance, int number) = Locate(place);
        return Plan(instance, number);
    }

    /// <summary>Counts a logged run as done, if it is one of the plan's.</summary>
    /// <exception cref="InputException">It has a planned seed, but another cutoff.</exception>
    public void MarkDone(int instance, in Run run)
    {
        if (run.Attempt >= 1 && run.Attempt <= design.Runs && Plan(instance, (int)run.Attempt) is var planned
            && planned.Seed == run.Seed)
        {
            if (planned.Cutoff != run.Limit)
            {
                string limit =
                    double.IsFinite(run.Limit) ? $"the cutoff {Words.Cost(run.Limit, instances.Unit)}" : "no cutoff";
                throw new InputException($"--log: it holds these very seeds with {limit}. "
                    + "Give the same cutoff to resume, or another --seed to add runs.");
            }

            if (_done.Add((instance, planned.Number)))
            {
                design.Rule?.Add(instance, run);
            }
        }
    }

    /// <summary>Round by round where that costs nothing, so that a sample cut short covers every instance.</summary>
    private (int Instance, int Number) Locate(long place) => instances.IsCostlyToSwitch
        ? ((int)(place / design.Runs), (int)(place % design.Runs) + 1)
        : ((int)(place % _masters.Length), (int)(place / _masters.Length) + 1);

    private PlannedRun Plan(int instance, int number)
    {
        double cutoff = design.IsHarmonic ? design.Cutoff / number : design.Cutoff;
        cutoff = instances.Unit.IsWhole ? Math.Max(1, Math.Floor(cutoff)) : cutoff;
        return new(instance, number, SeedRange.SeedOf(design.SeedRange, _masters[instance], number), cutoff);
    }
}
