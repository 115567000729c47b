namespace Tailcut.Cli;

/// <summary>Where a call's runs go: the history and <c>--log</c>.</summary>
internal sealed class Recorder : IDisposable
{
    private readonly string? _family;
    private readonly SqliteHistory? _history;
    private readonly RunLogWriter? _log;
    private bool _hasLogFailed;

    /// <summary>Records nothing.</summary>
    public Recorder()
    {
    }

    /// <param name="arguments">Say which history.</param>
    /// <param name="logPath">As for <see cref="OpenLog"/>.</param>
    public Recorder(ParseResult arguments, string? logPath)
    {
        string? historyPath = arguments.GetValue(SharedOptions.History);
        bool isOff = arguments.GetValue(SharedOptions.NoHistory);
        if (isOff && historyPath is not null)
        {
            throw new InputException("Give --history or --no-history, not both.");
        }

        _family = arguments.GetValue(SharedOptions.Family);
        _history = isOff ? null : new SqliteHistory(SharedOptions.HistoryOf(arguments), Messages.Warn);
        _log = OpenLog(logPath);
        _log?.IsCommand = CommandLine.WrappedCommand.Length > 0 || CommandLine.Words is ["run", ..];
    }

    public IHistory? History => _history;

    /// <param name="path">A file to add to, <c>-</c> for standard output, or null for no log.</param>
    public static RunLogWriter? OpenLog(string? path) => path switch
    {
        null => null,
        "-" => new RunLogWriter(OutputFile.Live()),
        _ when Directory.Exists(RawPath.Usable(path)) => throw FileFault.Writing(path, new IOException()),
        _ => RunLogWriter.Append(RawPath.Writable(path), Messages.Warn),
    };

    /// <summary>
    /// Has the driver record its runs. Once the search has begun, neither history nor log can stop it.
    /// </summary>
    /// <param name="options">What the runs are added to.</param>
    /// <param name="lineage">Asked for only if needed, since it reads the input files.</param>
    /// <param name="instanceName">What the log calls the instance, in place of its hash.</param>
    public RestartOptions Record(RestartOptions options, Func<Lineage> lineage, string? instanceName)
    {
        if (_history is not null || (_log is not null && instanceName is null))
        {
            (string family, string instance) = Named(lineage());
            options = options with { History = _history, Family = family, Instance = instance };
        }

        if (options.Objective is not null)
        {
            ExpectScores();
        }

        return _log is null ? options : options with
        {
            OnRun = (call, run) => TryLog(call with { Instance = instanceName ?? call.Instance }, run),
        };
    }

    /// <summary>Gives a new log its columns for scores, though the first run may have none.</summary>
    public void ExpectScores() => _log?.HasScores = true;

    /// <summary>The lineage with the family that the user chose, if any.</summary>
    public Lineage Named(Lineage lineage) => lineage with { Family = _family ?? lineage.Family };

    /// <exception cref="IOException">The disk is full, or nobody reads the log any more.</exception>
    public void Log(CallIdentity call, Run run) => _log?.Write(call, run);

    public void Dispose()
    {
        _history?.Dispose();
        _log?.Dispose();
    }

    private void TryLog(CallIdentity call, Run run)
    {
        try
        {
            if (!_hasLogFailed)
            {
                Log(call, run);
            }
        }
        catch (IOException exception)
        {
            _hasLogFailed = true;
            Messages.Warn($"The run log stops at attempt {run.Attempt}: {exception.Message}");
        }
    }
}
