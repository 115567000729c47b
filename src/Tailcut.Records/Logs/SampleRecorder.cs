using System.Globalization;

namespace Tailcut.Records;

/// <summary>
/// Plans a sample against its log, and records its runs. The log alone lets a sample resume: its call column holds
/// digests of what is measured and of the design, and the master seed, from which every run's seed follows.
/// </summary>
internal sealed class SampleRecorder : ISampleRecorder
{
    private readonly string[] _callIds;
    private readonly string?[] _solvers;
    private readonly Lineage?[] _lineages;

    /// <param name="instances">What is measured.</param>
    /// <param name="design">How.</param>
    /// <param name="seed">The master seed, if it is fixed.</param>
    /// <param name="earlier">What the log holds already, if anything.</param>
    public SampleRecorder(IInstanceSet instances, SampleDesign design, long? seed, RunLog? earlier)
    {
        Dictionary<(string, string?), RunGroup> groups =
            earlier?.Groups.ToDictionary(group => (group.Instance, group.Solver)) ?? [];
        _solvers = [.. instances.Names.Select((_, instance) => instances.CommandOf(instance)?.Solver ?? design.Solver)];

        // Release 0.1.0 wrote no quotes around a name, so the space at its ends was lost.
        RunGroup?[] logged = [.. instances.Names.Zip(_solvers, (name, solver) =>
            groups.GetValueOrDefault((name, solver))
            ?? (name.Trim() == name || instances.Names.Contains(name.Trim())
                ? null
                : groups.GetValueOrDefault((name.Trim(), solver))))];
        string[] measured = [.. logged.Select(
            (_, instance) => $"sample.{Digest(instances.CommandOf(instance)?.Settings ?? instances.Settings)}.")];
        string cutoffs = Digest(FormattableString.Invariant($"{design.Cutoff} {design.IsHarmonic}"));
        string[] designed = Array.ConvertAll(measured, start => $"{start}{cutoffs}.");
        if (earlier is not null && earlier.Unit != instances.Unit)
        {
            throw new InputException(
                $"--log: its runs count {earlier.Unit}, and these would count {instances.Unit}. Name another log.");
        }

        if (logged.Where((group, at) => Begins(group, "sample.") && !Begins(group, measured[at])).FirstOrDefault()
            is { } other)
        {
            throw new InputException($"--log: it holds runs of another command, engine or test of success on "
                + $"{other.Instance}. Name another log, or keep these apart with --solver NAME.");
        }

        long master = seed ?? logged.Zip(designed, SeedIn).FirstOrDefault(found => found is not null)
            ?? Seeds.NewMaster();
        Plan = new SamplePlan(instances, design, master, Digests.NumberOf);
        _callIds = Array.ConvertAll(designed, start => start + master.ToString(CultureInfo.InvariantCulture));
        _lineages = new Lineage?[logged.Length];
        for (int instance = 0; instance < logged.Length; instance++)
        {
            foreach (Run run in logged[instance] is { } group ? group.Runs.Span : [])
            {
                Plan.MarkDone(instance, run);
            }
        }
    }

    public SamplePlan Plan { get; }

    /// <summary>Writes a row of the log.</summary>
    public event Action<CallIdentity, Run>? Logged;

    public IHistory? History { get; init; }

    /// <summary>Where an instance's runs belong in the history.</summary>
    public required Func<int, Lineage> LineageOf { get; init; }

    public static string Digest(string text) => Digests.OfText(text)[..6];

    public void Log(Run run)
    {
        PlannedRun planned = Plan.At(run.Attempt - 1);
        Logged?.Invoke(
            new CallIdentity(
                "", Plan.Instances.Names[planned.Instance], _callIds[planned.Instance], Plan.Instances.Unit),
            run with { Attempt = planned.Number, Solver = _solvers[planned.Instance] });
        Plan.Design.Rule?.Add(planned.Instance, run with { Attempt = planned.Number });
    }

    public void Remember(string callId, Run run)
    {
        if (History is not null)
        {
            (int instance, int number, _, _) = Plan.At(run.Attempt - 1);
            (string family, string name) = _lineages[instance] ??= LineageOf(instance);
            History.Add(
                new CallIdentity(family, name, callId, Plan.Instances.Unit),
                run with { Attempt = number, Solver = Plan.Instances.CommandOf(instance)?.Solver });
        }
    }

    private static bool Begins(RunGroup? group, string call) =>
        group?.LastCall?.StartsWith(call, StringComparison.Ordinal) == true;

    /// <summary>The master seed of the logged sample whose call begins so, if there is one.</summary>
    private static long? SeedIn(RunGroup? group, string call) => Begins(group, call)
        && long.TryParse(group!.LastCall![call.Length..], CultureInfo.InvariantCulture, out long seed)
            ? seed
            : null;
}
