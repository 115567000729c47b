namespace Tailcut.Cli;

/// <summary><c>run FILE… -- COMMAND</c>: the call for each file, and the delivery of its result.</summary>
internal sealed class RunBatch : IBatch<CommandAttempt, CommandAttempt>, IDisposable
{
    private readonly RunSetup _setup;
    private readonly InputHistory _inputs;
    private readonly IHistory _history;
    private readonly RaceSafety _safety;
    private readonly BatchReport _report;
    private readonly string _family;

    public RunBatch(RunSetup setup)
    {
        (_setup, _safety, _report) = (setup, new RaceSafety(setup.Search), new BatchReport(setup));
        _inputs = new InputHistory([.. setup.Portfolio.Words, .. ShuffleOption.WordsOf(setup.Call.Arguments)]);
        _family = setup.Call.Recorder.Named(ScoreFlags.Apart(new(_inputs.Family, ""), setup.Call.Arguments)).Family;

        // With no history, the inputs still learn from each other.
        _history = setup.Call.Recorder.History ?? new MemoryHistory();
    }

    public long MasterSeed => _setup.Call.MasterSeed;

    private string[] Files => _setup.Inputs.Files;

    /// <summary>Gives the exit code.</summary>
    public int Run()
    {
        StopCause cause = Files.Length > 1 ? _setup.Call.RaceEach(this, _report.Describe) : RaceOnlyInput();
        CommandFlags.WarnIfNeverMatched(_setup.Call.Arguments);
        Array.ForEach(_report.Undelivered(), input => TryRefuse(input, isAloud: true));
        _report.Conclude();
        if (cause == StopCause.Interrupt && !_report.IsSuccess)
        {
            throw new CallCancelledException();
        }

        _setup.Call.WriteJson(_report.WriteJson);
        _setup.Pins?.Conclude(Files);
        return _report.IsSuccess ? ExitCode.Success : ExitCode.GaveUp;
    }

    /// <summary>The slowest first, so that none of them starts when the other jobs are nearly done.</summary>
    public int[] Order()
    {
        Func<string, double> latest = _inputs.LatestCosts(_history, _family, _setup.Search.Unit, Files.Length);
        int[] order = [.. Enumerable.Range(0, Files.Length).Where(input => !TryRefuse(input, isAloud: false))];
        Array.Sort(Array.ConvertAll(order, KeyOf), order);
        return order;

        // A pin's cost is rough, so the history breaks its ties.
        (float, float, int) KeyOf(int input) =>
            (-(float)(_setup.Pins?.CostOf(Files[input]) ?? latest(Files[input])), -(float)latest(Files[input]), input);
    }

    public IBatchCall<CommandAttempt, CommandAttempt> Open(int input) => new InputCall(this, input);

    public void NoteFinished(int count) => _report.FinishedElsewhere = count;

    public void Dispose() => _report.Dispose();

    /// <summary>A single input has all jobs from the start.</summary>
    private StopCause RaceOnlyInput()
    {
        if (TryRefuse(0, isAloud: false))
        {
            return StopCause.None;
        }

        using var call = new InputCall(this, 0);
        RestartResult<CommandAttempt> result = _setup.Call.Race(call.Workload, call.Options);
        call.Deliver(result);
        return result.Cause;
    }

    /// <summary>Whether an input cannot be run at all, which must not stop the others.</summary>
    private bool TryRefuse(int input, bool isAloud)
    {
        string file = Files[input];
        string? obstacle = _setup.Search.Commands is [{ Arguments: ["{instance}", ..] }] && !ProgramPath.CanRun(file)
            ? "It is the program, and cannot be executed. Write ./ before it, and check its permissions."
            : _setup.Pins?.Refusal(_setup.Pins.For(new FileDigest(file, "")), file, _setup.Search);
        if (obstacle is not null && isAloud)
        {
            Messages.Error($"{PlainText.Safe(file)}: {obstacle}");
        }

        return obstacle is not null;
    }

    private sealed class InputCall : IBatchCall<CommandAttempt, CommandAttempt>
    {
        private readonly RunBatch _batch;
        private readonly CommandSearch _search;
        private readonly InputPin? _pin;
        private readonly int _input;

        public InputCall(RunBatch batch, int input)
        {
            (_batch, _input) = (batch, input);
            string digest = Digests.OfFiles(RawPath.Usable(File));
            Lineage lineage = batch._inputs.LineageOf(File, digest);
            _pin = Setup.Pins?.For(new FileDigest(File, digest));
            _search = Setup.Search.ForInput(File, Setup.Search.Options.LogFolder is { } logs
                ? RunInputs.CreateFolder(Setup.Inputs.PlaceOf(input, logs))
                : null);
            Workload = new CommandWorkload(_search);
            Options = Setup.Pinned(_pin, Setup.Call.Recorder.Record(Setup.Options, () => lineage, File) with
            {
                History = batch._history,
                Family = batch._family,
                Instance = lineage.Instance,
                Explain = Setup.Options.Explain is { } say ? line => say($"{PlainText.Safe(File)}: {line}") : null,
            });
            batch._safety.NoteStart(File);
            batch._report.Begin(input);
        }

        public IWorkload<CommandAttempt, CommandAttempt> Workload { get; }

        public RestartOptions Options { get; }

        private RunSetup Setup => _batch._setup;

        private string File => _batch.Files[_input];

        public bool MayRace() => (_search.Solvers.Count > 1 || _search.Options.Copies is not null
                || CommandWarnings.UsesSeed(_search.Commands[0]))
            && Setup.Pins is not { IsLocked: true } && _batch._safety.Allows(File);

        public void Deliver(RestartResult<CommandAttempt> result)
        {
            using CommandAttempt? attempt = result.Best;
            Messages.InOnePiece(() => Deliver(result, attempt));
        }

        public void Dispose()
        {
            _search.Dispose();
            _batch._report.End(_input);
        }

        private void Deliver(RestartResult<CommandAttempt> result, CommandAttempt? attempt)
        {
            bool isKept = true;
            if (attempt is not null && (result.IsSolved || attempt.IsFinal))
            {
                isKept = Setup.Kept[_input].Keep(
                    attempt.Values.Folder, _search.Folders, RunReport.IsWon(result), File);
                RunReport.PassOn(attempt);
                _search.Folders.Release(attempt.Values.Folder);
            }

            if (attempt is { IsFinal: true } && !result.IsSolved)
            {
                Messages.Error($"{PlainText.Safe(File)}: seed {attempt.Values.Seed} gave a final answer "
                    + $"({attempt.Failure}), so no other is tried.");
            }
            else if (result is { IsSolved: false, IsCancelled: false })
            {
                RunReport.Lost(result, result.Elapsed.TotalSeconds, $"{PlainText.Safe(File)}: ");
            }

            Setup.Settle(_pin, File, result);
            _batch._report.Add(_input, result, _pin, isKept);
        }
    }
}
