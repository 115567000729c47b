namespace Tailcut.Cli;

/// <summary>The options of a lock file, in every verb that pins seeds.</summary>
internal static class LockOptions
{
    public static readonly Option<string?> Lock = Flag.Output("--lock",
        "Try the seed that this file pins first, and pin the winner there. Check the file in.");

    public static readonly Option<bool> Locked = Flag.Switch("--locked",
        "With --lock: run only the pinned seeds, and never write the file.");

    public static readonly Option<bool> Prune = Flag.Switch("--prune",
        "With --lock: remove every entry that is not for one of this call's inputs and its command.");

    public static Option[] All => [Lock, Locked, Prune];

    /// <summary>Null without <c>--lock</c>.</summary>
    /// <param name="arguments">The verb's.</param>
    /// <param name="delivers">Whether this process writes the call's results.</param>
    public static LockFile? Open(ParseResult arguments, bool delivers = true) => arguments.GetValue(Lock) switch
    {
        null => arguments.FirstGiven(All) is { } stray
            ? throw new InputException($"{stray.Name} needs a lock file. Add --lock FILE.")
            : null,
        "-" => throw new InputException("--lock: The pins are read and written, so name a file."),
        _ when arguments.GetValue(Locked) && arguments.GetValue(Prune) =>
            throw new InputException("--prune changes the lock file, and --locked never does. Give only one of them."),
        var path => new LockFile(path, isReadOnly: arguments.GetValue(Locked) || !delivers, RawPath.Usable(path)),
    };
}
