using Tailcut.Processes.Shuffling;

namespace Tailcut.Cli;

/// <summary><c>--shuffle</c>, in every verb that gives a command files as <c>{instance}</c>.</summary>
internal static class ShuffleOption
{
    public static readonly Option<bool> Shuffle = Flag.Switch("--shuffle",
        "Give each attempt a copy of its {instance}, reordered by its seed: SMT-LIB 2, DIMACS, MPS or LP.");

    /// <summary>What sets the call's runs apart from the plain command's, in a history, log or lock file.</summary>
    public static string[] WordsOf(ParseResult arguments) => arguments.GetValue(Shuffle) ? [Shuffle.Name] : [];

    /// <summary>The seed that gives the first attempt the file as it is; null without the option.</summary>
    public static int? FirstSeedOf(ParseResult arguments) => !arguments.GetValue(Shuffle) ? null
        : arguments.GetValue(CommandFlags.Seeds)?.Contains(ShuffledFile.UnchangedSeed) != false
            ? ShuffledFile.UnchangedSeed
        : throw new InputException("With --shuffle the first attempt has seed 1, so start --seed-range at 1.");

    /// <summary>Null without the option. Every file is read now, so that a bad one is refused at once.</summary>
    public static InstanceCopies? Open(ParseResult arguments, IEnumerable<CommandTemplate> commands, string[] files)
    {
        if (!arguments.GetValue(Shuffle))
        {
            return null;
        }

        if (files is [] || !commands.All(command => command.Uses("{instance}") || command.Mentions("TAILCUT_INSTANCE")))
        {
            throw new InputException("--shuffle needs the file before the --, and {instance} in its place in the "
                + "command, as in: --shuffle hard.cnf -- cadical {instance}");
        }

        var copies = new InstanceCopies(Read);
        Array.ForEach(files, file => copies.Open(file));
        return copies;
    }

    /// <summary>Reads a file to be shuffled, which may be compressed.</summary>
    public static ShuffledFile Read(string path)
    {
        Func<ReadOnlyMemory<byte>, ShuffledFile> parse = ShuffledFile.ReaderFor(path, InputFile.ExtensionOf(path));
        using Stream content = InputFile.Open(path);
        return parse(ShuffledFile.ReadText(content, path));
    }
}
