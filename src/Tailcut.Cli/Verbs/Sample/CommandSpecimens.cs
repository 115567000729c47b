using System.CommandLine;
using Tailcut.Processes;
using Tailcut.Records;

namespace Tailcut.Cli;

/// <summary>A command, with each file in turn for <c>{instance}</c>.</summary>
internal sealed class CommandSpecimens : ISpecimens
{
    private const string Mark = "{instance}";

    private readonly string[] _command;
    private readonly string[] _files;
    private readonly CommandSearch _search;

    public CommandSpecimens(string[] command, string[] files, ParseResult arguments, Stream? input)
    {
        var template = new CommandTemplate(command);
        if (files.Length == 0 && template.Mentions(Mark))
        {
            throw new InputException(
                "The command uses {instance}, but no files are given. List them before the --, or with --instances.");
        }

        if (files.Length > 1 && !template.Mentions(Mark) && !template.Mentions("TAILCUT_INSTANCE"))
        {
            Messages.Warn("The command never uses {instance}, "
                + "so it does the same for every file unless it reads TAILCUT_INSTANCE.");
        }

        CommandWarnings.Give(template);
        (_command, _files) = (command, files);
        IEnumerable<string> rules = CommandFlags.All.SelectMany(flag => arguments.GetResult(flag)?.Tokens ?? [])
            .Select(token => token.Value);
        Settings = string.Join('\0', command.Concat(rules));
        Names = files.Length > 0 ? files : [$"{Path.GetFileName(command[0])}-{SamplePlan.Digest(Settings)}"];

        // From here on there is a folder to remove.
        Interrupts.Listen();

        // Failures are measurements too, so a streak of them does not end a sample.
        _search = new CommandSearch(
            [template], CommandFlags.Read(arguments) with { StopsOnRepeatedFailure = false, Input = input });
    }

    public CostUnit Unit => CostUnit.Seconds;

    public IReadOnlyList<string> Names { get; }

    public string Settings { get; }

    public bool IsCostlyToSwitch => false;

    public double Overhead => 0;

    public IReadOnlyList<string> Features => _search.Features;

    public Lineage LineageOf(int instance) => _files.Length == 0 ? Lineage.OfCommand(_command)
        : _command.Any(argument => argument.Contains(Mark, StringComparison.Ordinal))
            ? Lineage.OfCommand(
                [.. _command.Select(argument => argument.Replace(Mark, _files[instance], StringComparison.Ordinal))])
            : Lineage.OfCommand(_command, _files[instance]);

    public IRunner<bool> CreateRunner(Func<Trial, int> instanceOf) => new Runner(this, _search.NewRunner(), instanceOf);

    public void Dispose() => _search.Dispose();

    private sealed class Runner(CommandSpecimens owner, CommandRunner runner, Func<Trial, int> instanceOf)
        : IRunner<bool>
    {
        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            Ending<CommandAttempt> ending = runner.Run(
                trial, owner._files.Length > 0 ? owner._files[instanceOf(trial)] : null, stop);
            if (ending.Answer is { } answer)
            {
                owner._search.Discard(answer);
            }

            return new(new Ending<bool>(ending.Outcome, ending.Cost, true) { Reason = ending.Reason });
        }

        public void Dispose() => runner.Dispose();
    }
}
