namespace Tailcut;

/// <summary>A rule for when to restart. It holds no state of a call, so one policy can serve many at once.</summary>
public abstract partial class Policy
{
    /// <summary>
    /// Learns from the family's history and from the call so far, and is complete: any run that can end is given the
    /// room in the end.
    /// </summary>
    public static Policy Auto { get; } = new Adaptive.AutoPolicy();

    /// <summary>
    /// Never cuts a run. A failed one is still followed by another seed. Several jobs share one run where the search
    /// <see cref="ISearch.CanSplit"/>, and otherwise race.
    /// </summary>
    public static Policy None { get; } = new SharingPolicy(
        new SequencePolicy("none", _ => Sequences.Constant(double.PositiveInfinity)), from: 0);

    /// <summary>The solvers that the policy names, which the search must have; empty if it works with any.</summary>
    public virtual IReadOnlyList<string> Solvers => [];

    /// <summary>Whether it may give all jobs one run to share. Such a policy must have the call to itself.</summary>
    internal virtual bool Splits => false;

    /// <summary>Whether its n-th step is settled in advance, whatever the runs before it were.</summary>
    internal virtual bool IsSchedule => false;

    /// <summary>Cuts every run at one cost. Not complete: with too low a cutoff, no run ever ends.</summary>
    public static Policy Fixed(Cost cutoff)
    {
        RequirePositive(cutoff);
        return new FixedPolicy(cutoff);
    }

    /// <summary>
    /// Cuts runs at one cost, but gives about 5 % of the effort to ever longer ones, so it is complete.
    /// </summary>
    public static Policy Mostly(Cost cutoff)
    {
        RequirePositive(cutoff);
        return new SequencePolicy($"mostly:{cutoff}", unit => Sequences.Mostly(cutoff.In(unit)));
    }

    /// <summary>Luby's sequence 1, 1, 2, 1, 1, 2, 4, … times a unit, by default one step or 100 ms.</summary>
    public static Policy Luby(Cost? unit = null)
    {
        RequirePositive(unit);
        return new SequencePolicy(
            unit is null ? "luby" : $"luby:{unit}", costUnit => Sequences.Luby(First(unit, costUnit)));
    }

    /// <summary>
    /// Each cutoff is <paramref name="factor"/> times the last. The first is by default one step or 100 ms.
    /// </summary>
    public static Policy Geometric(Cost? first = null, double factor = 2)
    {
        RequirePositive(first);
        if (!(factor > 1 && double.IsFinite(factor)))
        {
            throw new ArgumentOutOfRangeException(nameof(factor), "The factor must be above 1.");
        }

        string name = first is null && factor == 2
            ? "geometric"
            : FormattableString.Invariant($"geometric:{first}:{factor}");
        return new SequencePolicy(name, unit => Sequences.Geometric(First(first, unit), factor));
    }

    /// <summary>These cutoffs in order. After them it doubles the largest again and again, so it is complete.</summary>
    public static Policy Sequence(params IEnumerable<Cost> cutoffs)
    {
        Cost[] listed = [.. cutoffs];
        ArgumentOutOfRangeException.ThrowIfZero(listed.Length, nameof(cutoffs));
        Array.ForEach(listed, cutoff => RequirePositive(cutoff));
        return new SequencePolicy($"list:{string.Join(',', listed)}", unit =>
        {
            double[] values = Array.ConvertAll(listed, cutoff => cutoff.In(unit));
            return values.Concat(Sequences.Geometric(2 * values.Max(), 2));
        });
    }

    /// <summary>
    /// Gagliolo and Schmidhuber's GambleR: a bandit chooses between Luby's sequence and the best cutoff for the
    /// family's runs so far. It learns through the history.
    /// </summary>
    /// <param name="min">The least that a run can cost; by default one step or 100 ms.</param>
    /// <param name="instances">How many calls there will be, if that is known.</param>
    public static Policy Gambler(Cost? min = null, int? instances = null)
    {
        RequirePositive(min);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(instances ?? 1, nameof(instances));
        return new GamblerPolicy(min, instances);
    }

    /// <summary>
    /// Streeter's online selection: a bandit picks one schedule for each call, and learns through the history which
    /// is cheapest. A call that reaches the bound goes on as <see cref="Auto"/> does with no history.
    /// </summary>
    /// <param name="schedules">What to pick from; by default a spread of fixed, Luby and geometric schedules.</param>
    /// <param name="bound">
    /// The most that a schedule is given; by default it follows what the family's calls cost.
    /// </param>
    public static Policy Online(IEnumerable<Policy>? schedules = null, Cost? bound = null)
    {
        RequirePositive(bound);
        Policy[]? given = schedules?.ToArray();
        ArgumentOutOfRangeException.ThrowIfZero(given?.Length ?? 1, nameof(schedules));
        return new OnlinePolicy(bound, given, isPath: false);
    }

    /// <summary>
    /// Streeter's label-efficient learner over all 2-regular schedules. Now and then a call explores: it measures the
    /// instance with 64 runs, and returns its answer only after the last.
    /// </summary>
    /// <param name="bound">
    /// The most that a schedule is given; by default it follows what the family's calls cost.
    /// </param>
    public static Policy OnlinePath(Cost? bound = null)
    {
        RequirePositive(bound);
        return new OnlinePolicy(bound, null, isPath: true);
    }

    /// <summary>Reads a policy file, as <c>tailcut learn</c> writes it.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no policy file.</exception>
    public static Policy Load(string path) => PolicyFile.Read(path);

    /// <summary>
    /// This policy, after one try of the seed that the history says last won on <see cref="RestartOptions.Instance"/>.
    /// That try is not a new sample, so nothing is learned from it.
    /// </summary>
    public Policy WithRememberedSeed() => new RememberedSeedPolicy(this);

    /// <summary>Begins a call.</summary>
    /// <exception cref="InputException">The policy does not fit the search.</exception>
    public abstract Scheduler Start(PolicyContext context);

    /// <summary>Whether the search has the unit, solvers, reports or tree that the policy needs.</summary>
    internal bool Fits(ISearch search) => Objection(search) is null;

    /// <summary>Why it does not fit, for the user; null if it does.</summary>
    internal virtual InputException? Objection(ISearch search) => null;

    /// <summary>The policy as one worker of a cluster follows it.</summary>
    internal virtual Policy ForWorker(WorkerShare share) => new WorkerPolicy(this, share);

    private protected void RequireFit(ISearch search)
    {
        if (Objection(search) is { } objection)
        {
            throw objection;
        }
    }

    private static double First(Cost? given, CostUnit unit) => given?.In(unit) ?? unit.DefaultCutoff;

    private static void RequirePositive(Cost? cutoff)
    {
        if (cutoff?.Value == 0)
        {
            throw new ArgumentOutOfRangeException(nameof(cutoff), "A cutoff must be above 0.");
        }
    }
}
