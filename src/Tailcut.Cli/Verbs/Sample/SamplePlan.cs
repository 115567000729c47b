using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Tailcut.Records;

namespace Tailcut.Cli;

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
internal sealed record SampleDesign(int Runs, double Cutoff, bool IsHarmonic, string? Solver);

/// <summary>
/// The runs of a sample that its log still lacks. The log alone lets a sample resume: its call column holds digests of
/// what is measured and of the design, and the master seed, from which every run's seed follows.
/// </summary>
internal sealed class SamplePlan
{
    private readonly ISpecimens _specimens;
    private readonly long[] _masters;
    private readonly HashSet<(int Instance, int Number)> _done = [];

    /// <param name="specimens">What is measured.</param>
    /// <param name="design">How.</param>
    /// <param name="seed">The master seed, if the user gave one.</param>
    /// <param name="earlier">What the log holds already, if anything.</param>
    public SamplePlan(ISpecimens specimens, SampleDesign design, long? seed, RunLog? earlier)
    {
        (_specimens, Design) = (specimens, design);
        Dictionary<string, RunGroup> groups = earlier?.Groups.Where(group => group.Solver == design.Solver)
            .ToDictionary(group => group.Instance) ?? [];
        RunGroup?[] logged = [.. specimens.Names.Select(name => groups.GetValueOrDefault(name.Trim()))];
        string measured = $"sample.{Digest(specimens.Settings)}.";
        string designed = $"{measured}{Digest(FormattableString.Invariant($"{design.Cutoff} {design.IsHarmonic}"))}.";
        if (earlier is not null && earlier.Unit != specimens.Unit)
        {
            throw new InputException(
                $"--log: its runs count {earlier.Unit}, and these would count {specimens.Unit}. Name another log.");
        }

        if (logged.FirstOrDefault(group => Begins(group, "sample.") && !Begins(group, measured)) is { } other)
        {
            throw new InputException($"--log: it holds runs of another command, engine or test of success on "
                + $"{other.Instance}. Name another log, or keep these apart with --solver NAME.");
        }

        MasterSeed = seed ?? SeedIn(logged, designed) ?? Seeds.NewMaster();
        CallId = designed + MasterSeed.ToString(CultureInfo.InvariantCulture);
        _masters = [.. specimens.Names.Select(
            name => MasterSeed + (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(name)))];
        for (int instance = 0; instance < logged.Length; instance++)
        {
            MarkDone(instance, logged[instance] is { } group ? group.Runs.Span : []);
        }
    }

    public SampleDesign Design { get; }

    public long MasterSeed { get; }

    public string CallId { get; }

    public long Total => (long)Design.Runs * _masters.Length;

    /// <summary>The runs that the log holds already.</summary>
    public long Done => _done.Count;

    public static string Digest(string text) =>
        Convert.ToHexStringLower(XxHash3.Hash(Encoding.UTF8.GetBytes(text)))[..6];

    /// <summary>The places in the plan, from 0, of the runs that the log lacks.</summary>
    public IEnumerable<long> Remaining() => Enumerable.Sequence(0, Total - 1, 1).Where(place => !IsDone(place));

    public bool IsDone(long place) => _done.Contains(Locate(place));

    public PlannedRun At(long place)
    {
        (int instance, int number) = Locate(place);
        return Plan(instance, number);
    }

    private static bool Begins(RunGroup? group, string call) =>
        group?.LastCall?.StartsWith(call, StringComparison.Ordinal) == true;

    /// <summary>The master seed of the logged sample whose call begins so, if there is one.</summary>
    private static long? SeedIn(RunGroup?[] logged, string call) =>
        logged.FirstOrDefault(group => Begins(group, call)) is { } group
        && long.TryParse(group.LastCall![call.Length..], CultureInfo.InvariantCulture, out long seed)
            ? seed
            : null;

    /// <summary>Round by round where that costs nothing, so that a sample cut short covers every instance.</summary>
    private (int Instance, int Number) Locate(long place) => _specimens.IsCostlyToSwitch
        ? ((int)(place / Design.Runs), (int)(place % Design.Runs) + 1)
        : ((int)(place % _masters.Length), (int)(place / _masters.Length) + 1);

    private PlannedRun Plan(int instance, int number)
    {
        double cutoff = Design.IsHarmonic ? Design.Cutoff / number : Design.Cutoff;
        cutoff = _specimens.Unit.IsWhole ? Math.Max(1, Math.Floor(cutoff)) : cutoff;
        return new(instance, number, Seeds.Of(_masters[instance], number), cutoff);
    }

    private void MarkDone(int instance, ReadOnlySpan<Run> logged)
    {
        foreach (Run run in logged)
        {
            if (run.Attempt >= 1 && run.Attempt <= Design.Runs && Plan(instance, (int)run.Attempt) is var planned
                && planned.Seed == run.Seed)
            {
                if (planned.Cutoff != run.Limit)
                {
                    string limit = double.IsFinite(run.Limit)
                        ? $"the cutoff {Words.Cost(run.Limit, _specimens.Unit)}"
                        : "no cutoff";
                    throw new InputException($"--log: it holds these very seeds with {limit}. "
                        + "Give the same cutoff to resume, or another --seed to add runs.");
                }

                _done.Add((instance, planned.Number));
            }
        }
    }
}
