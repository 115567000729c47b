using System.Globalization;
using System.IO.Hashing;

namespace Tailcut.Processes.Smt;

/// <summary>
/// The commands that bring a fresh solver to the state of a session. A scope is forgotten when it is popped. Where
/// solvers differ on what a command removes, it is kept, so that the solver itself decides.
/// </summary>
internal sealed class AssertionStack
{
    private readonly List<SmtCommand> _commands = [];
    private readonly Stack<Scope> _scopes = [];
    private readonly List<string> _errors = [];
    private readonly HashSet<string> _settingErrors = [];
    private ulong _digest;
    private bool _keepsDeclarations;
    private bool _isUnknown;
    private bool _writesFiles;

    public IReadOnlyList<SmtCommand> Commands => _commands;

    /// <summary>About how much text the commands hold.</summary>
    public long Bytes { get; private set; }

    /// <summary>Whether a second solver can safely be brought to the same state.</summary>
    public bool CanBeCopied => !_isUnknown && !_writesFiles;

    /// <summary>The seconds that an option has allowed for each check: infinite for no limit, null if unset.</summary>
    public double? TimeLimit { get; private set; }

    /// <summary>Names a check of this state. Options, comments and earlier scopes do not count.</summary>
    public string DigestWith(in SmtCommand check) => Extend(check).ToString("x16", CultureInfo.InvariantCulture);

    public void Add(in SmtCommand command)
    {
        switch (command.Kind)
        {
            case CommandKind.Question or CommandKind.Computation or CommandKind.Check:
                return;
            case CommandKind.Unknown:
                _isUnknown = true;
                break;
            case CommandKind.Option:
                NoteOption(command);
                break;
            case CommandKind.Push when !_keepsDeclarations:
                _scopes.Push(new Scope(Levels(command), _commands.Count, _errors.Count, Bytes, _digest));
                break;
            case CommandKind.Pop when TryPop(Levels(command)):
                return;
            case CommandKind.Pop or CommandKind.ResetAssertions:
                _scopes.Clear();
                break;
            case CommandKind.Reset:
                _scopes.Clear();
                _isUnknown = false;
                ReturnTo(default);
                _commands.Add(command);
                return;
        }

        _commands.Add(command);
        Bytes += command.Text.Length;
        _digest = command.Kind is CommandKind.Option or CommandKind.Info ? _digest : Extend(command);
    }

    /// <summary>Takes note of the errors that the latest commands raised, which are all of one group.</summary>
    public void AddErrors(CommandGroup group, List<string> errors)
    {
        _isUnknown |= group == CommandGroup.Scope && errors.Count > 0;
        _settingErrors.UnionWith(group == CommandGroup.Setting ? errors : []);
        _errors.AddRange(group == CommandGroup.Formula ? errors : []);
    }

    /// <summary>
    /// Whether a copy raised just the errors that the session did. One fewer is as bad as one more: the copy would hold
    /// an assertion that the session lacks.
    /// </summary>
    public bool HasSameErrors(List<string> ofCopy) => Sorted(ofCopy).SequenceEqual(Sorted(_errors));

    private static int Levels(in SmtCommand command) =>
        int.TryParse(command.Argument(0), NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : 1;

    private IEnumerable<string> Sorted(List<string> errors) =>
        errors.Where(error => !_settingErrors.Contains(error)).Order(StringComparer.Ordinal);

    private ulong Extend(in SmtCommand command) => XxHash3.HashToUInt64(command.Body, (long)_digest);

    private void NoteOption(in SmtCommand option)
    {
        (string name, string value) = (option.Word(0).TrimStart(':').ToLowerInvariant(), option.Word(1));
        if (name.Replace('_', '-') is "global-declarations" or "global-decls" && value == "true")
        {
            _keepsDeclarations = true;
            _scopes.Clear();
        }

        TimeLimit = SolverCommand.TimeLimitOf(name, value) ?? TimeLimit;
        _writesFiles |= SolverCommand.WritesFile(name, value);
    }

    /// <summary>False unless the levels are just those of some known scopes.</summary>
    private bool TryPop(int levels)
    {
        while (levels > 0 && _scopes.TryPop(out Scope scope))
        {
            if ((levels -= scope.Levels) == 0)
            {
                ReturnTo(scope);
                return true;
            }
        }

        return false;
    }

    /// <summary>An option outlives its scope, and in z3 even a reset. Only its latest value is needed.</summary>
    private void ReturnTo(Scope scope)
    {
        int floor = _scopes.TryPeek(out Scope outer) ? outer.Commands : 0, start = scope.Commands;
        while (start > floor && _commands[start - 1].Kind == CommandKind.Option)
        {
            start--;
        }

        SmtCommand[] options =
        [
            .. _commands.Skip(start).Where(command => command.Kind == CommandKind.Option)
                .Reverse().DistinctBy(option => option.Word(0)).Reverse(),
        ];
        _commands.RemoveRange(start, _commands.Count - start);
        _commands.AddRange(options);
        _errors.RemoveRange(scope.Errors, _errors.Count - scope.Errors);
        (Bytes, _digest) = (scope.Bytes, scope.Digest);
    }

    /// <summary>A push, and the state before it.</summary>
    private readonly record struct Scope(int Levels, int Commands, int Errors, long Bytes, ulong Digest);
}
