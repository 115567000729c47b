namespace Tailcut.Cli;

/// <summary>What can be seen to be wrong with a command before it runs.</summary>
internal static class CommandWarnings
{
    /// <exception cref="CannotStartException">The program is nowhere on PATH.</exception>
    public static void Give(CommandTemplate command, int instances = 0, bool isShuffled = false)
    {
        if (instances > 1 && !command.Uses("{instance}") && !command.Mentions("TAILCUT_INSTANCE"))
        {
            Messages.Warn("The command never uses {instance}, "
                + "so it does the same for every file unless it reads TAILCUT_INSTANCE.");
        }

        if (!UsesSeed(command) && command.Varied is [] && !isShuffled && !Messages.IsQuiet)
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

    public static bool UsesSeed(CommandTemplate command) => command.Uses("{seed}") || command.MayRead("TAILCUT_SEED");

    private static bool IsProcessSubstitution(string argument) =>
        argument.StartsWith("/dev/fd/", StringComparison.Ordinal)
            && int.TryParse(argument["/dev/fd/".Length..], out int number) && number > 2;
}
