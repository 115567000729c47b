namespace Tailcut.Cli;

/// <summary>What can be seen to be wrong with a command before it runs.</summary>
internal static class CommandWarnings
{
    private const int LargestScript = 1 << 20;

    /// <exception cref="CannotStartException">The program is nowhere on PATH.</exception>
    public static void Give(CommandTemplate command, int instances = 0)
    {
        if (instances > 1 && !command.Uses("{instance}") && !command.Mentions("TAILCUT_INSTANCE"))
        {
            Messages.Warn("The command never uses {instance}, "
                + "so it does the same for every file unless it reads TAILCUT_INSTANCE.");
        }

        if (!UsesSeed(command) && !Messages.IsQuiet)
        {
            Messages.Warn("The command never uses the seed, so every attempt may be the same. "
                + "Put {seed} in its arguments, or have it read TAILCUT_SEED. If it only hangs at times, use retry."
                + (command.Mentions("${seed}") ? " ${seed} is a variable of the shell, so leave out the $." : ""));
        }

        if (command.Arguments.FirstOrDefault(IsProcessSubstitution) is { } pipe)
        {
            Messages.Warn($"{pipe} is a pipe, which only the first attempt can read. Use a file, or standard input.");
        }
    }

    public static bool UsesSeed(CommandTemplate command) =>
        command.Uses("{seed}") || command.Mentions("TAILCUT_SEED") || MayReadTheSeed(command.Arguments);

    // A program that a placeholder names is not known yet.
    private static bool MayReadTheSeed(IReadOnlyList<string> arguments) => arguments[0].Contains('{')
        || arguments.Skip(1).Prepend(ProgramPath.Find(arguments[0])).Any(IsScriptThatReadsTheSeed);

    private static bool IsProcessSubstitution(string argument) =>
        argument.StartsWith("/dev/fd/", StringComparison.Ordinal)
            && int.TryParse(argument["/dev/fd/".Length..], out int number) && number > 2;

    // Pipes and devices have no length, so they are never opened.
    private static bool IsScriptThatReadsTheSeed(string path)
    {
        try
        {
            var file = new FileInfo(path);
            FileSystemInfo? target = file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) ?? file : null;
            return target is FileInfo { Length: > 0 and <= LargestScript }
                && File.ReadAllBytes(path).AsSpan().IndexOf("TAILCUT_SEED"u8) >= 0;
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            return false;
        }
    }
}
