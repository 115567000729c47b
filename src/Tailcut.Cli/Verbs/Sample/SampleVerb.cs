using System.CommandLine;
using Tailcut.Records;

namespace Tailcut.Cli;

/// <summary>Measures independent runs of a command or a built-in engine, and writes a run log.</summary>
internal static class SampleVerb
{
    private const int DefaultRuns = 100;

    private static readonly Option<int?> Runs = Flag.Number("--runs", "N",
        $"How many seeds to try on each instance. Default: {DefaultRuns}.", 1, 100_000_000);

    private static readonly Option<Cost?> Cutoff = Flag.Amount("--cutoff", "T",
        "Where each run is stopped. Default: nowhere.");

    private static readonly Option<bool> Harmonic = Flag.Switch("--harmonic",
        "Streeter's design: stop run j at the cutoff over j, so that N runs cost at most about ln N cutoffs.");

    private static readonly Option<string?> Log = Flag.Output("--log",
        "The run log. A sample that it holds in part is resumed. Default: standard output.");

    private static readonly Option<string?> Solver = Flag.Text("--solver", "NAME",
        "Labels these runs, so that one log can compare several solvers.");

    public static Command Create()
    {
        var verb = new Command("sample", """
            Measure independent runs over many seeds, and write a run log.
            Example: tailcut sample --runs 100 --cutoff 1m --log runs.csv a.cnf b.cnf -- solver --seed {seed} {instance}
            """) { SpecimenSource.Files };
        verb.With(Runs, Cutoff, Harmonic, SpecimenSource.List, Log, Solver)
            .With(SharedOptions.Jobs, SharedOptions.Seed, SharedOptions.Timeout, SharedOptions.MaxAttempts)
            .With([CommandFlags.Horizon, .. CommandFlags.All, .. ProblemOptions.All])
            .With(SharedOptions.Json, SharedOptions.History, SharedOptions.NoHistory, SharedOptions.Family)
            .With([SharedOptions.Quiet, .. ClusterOptions.All]).SetAction(Run);
        return verb;
    }

    private static int Run(ParseResult arguments)
    {
        string? path = arguments.GetValue(Log) is not "-" and var given ? given : null;
        if (path is null && arguments.GetValue(SharedOptions.Json) == "-")
        {
            throw new InputException("--json and the run log would both take standard output. Add --log FILE.");
        }

        if (arguments.GetValue(Harmonic) && arguments.GetValue(Cutoff) is null)
        {
            throw new InputException("--harmonic needs --cutoff, the limit of the first run.");
        }

        bool isOnCluster = ClusterOptions.IsAsked(arguments);
        if (Worker.Current is { } worker)
        {
            Stream? input = InputRelay.Receive(worker.Folder);
            using ISpecimens specimens = SpecimenSource.Open(arguments, SpecimenSource.Instances(arguments), input);
            ClusterSample.Work(worker, arguments, specimens, Plan(arguments, specimens, path: null));
            return ExitCode.Success;
        }

        using Submitter? submitter = isOnCluster ? new Submitter(arguments, TimeSpan.Zero) : null;
        submitter?.ShareInput(isNeededHere: SpecimenSource.ReadsStandardInput(arguments));
        return Measure(arguments, path, submitter);
    }

    /// <param name="arguments">The verb's.</param>
    /// <param name="path">The log; null for standard output.</param>
    /// <param name="submitter">Null on one machine.</param>
    private static int Measure(ParseResult arguments, string? path, Submitter? submitter)
    {
        string[] files = SpecimenSource.Instances(arguments);
        Outputs.RefuseClashes(
            arguments, [.. files, arguments.GetValue(SpecimenSource.List), .. CommandLine.WrappedCommand]);
        using JsonFile? json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));
        using ISpecimens specimens = SpecimenSource.Open(arguments, files, input: null);
        Interrupts.Listen();

        // With --detach, standard output names the call's folder, and the log is printed by whoever collects it.
        bool isDetaching = Submitter.IsFirst && arguments.GetValue(ClusterOptions.Detach);
        using var recorder = new Recorder(arguments, path ?? (isDetaching ? null : "-"));
        SamplePlan plan = Plan(arguments, specimens, path);
        if (plan.Done > 0 && Submitter.IsFirst)
        {
            Messages.Note($"{path} holds {Words.Number(plan.Done)} of these {Words.Count(plan.Total, "run")} already"
                + (plan.Done < plan.Total ? "; resuming" : ". For more, raise --runs"));
        }

        var measurement = new Measurement(arguments, specimens, plan, recorder);
        if (submitter is null || (Submitter.IsFirst && measurement.Planned == 0))
        {
            measurement.Run();
        }
        else if (!ClusterSample.Follow(submitter, plan, measurement))
        {
            return submitter.ExitCodeOfLeaving;
        }

        submitter?.Release();
        json?.Write(measurement.WriteJson);
        measurement.Conclude(path);
        return submitter?.Shortfall is { } loss && !measurement.IsFinished
            ? throw new InputException($"No worker is left: {loss}.")
            : ExitCode.Success;
    }

    private static SamplePlan Plan(ParseResult arguments, ISpecimens specimens, string? path) => new(
        specimens,
        new SampleDesign(
            arguments.GetValue(Runs) ?? DefaultRuns,
            arguments.GetValue(Cutoff)?.In(specimens.Unit) ?? double.PositiveInfinity,
            arguments.GetValue(Harmonic),
            arguments.GetValue(Solver)),
        Joining.Current?.Manifest.MasterSeed ?? arguments.GetValue(SharedOptions.Seed),
        path is null ? null : ReadEarlier(path));

    /// <summary>Null unless the log is a file with more than a header.</summary>
    private static RunLog? ReadEarlier(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0 || Outputs.IsDevice(path))
        {
            return null;
        }

        using Stream file = InputFile.Open(path);
        return File.ReadLines(path).Skip(1).Any(line => line.Count(',') >= RunLogWriter.Header.Count(','))
            ? RunLog.Read(file, path)
            : null;
    }
}
