namespace Tailcut.Cli;

/// <summary>What the command line of <c>run</c> settles for its one call, or for that of each input.</summary>
/// <param name="Call">The verb's.</param>
/// <param name="Portfolio">The commands.</param>
/// <param name="Search">The same as a search, with no input yet.</param>
/// <param name="Options">With no history or log yet.</param>
/// <param name="Inputs">The files, if any.</param>
/// <param name="Kept">Where the winners' folders go.</param>
/// <param name="Pins">The lock file, if there is one.</param>
internal sealed record RunSetup(
    Call Call, CommandPortfolio Portfolio, CommandSearch Search, RestartOptions Options, RunInputs Inputs,
    KeptFolders Kept, RunPins? Pins)
{
    /// <summary>The options with the pin first, if there is one.</summary>
    public RestartOptions Pinned(InputPin? pin, RestartOptions options) =>
        pin?.Apply(options, Search, Pins!.IsLocked) ?? options;

    /// <summary>What follows a call's delivery.</summary>
    public void Settle(InputPin? pin, string? input, RestartResult<CommandAttempt> result)
    {
        RunOrder.NoteTimeout(Options, result);
        Pins?.Settle(pin!, input, result);
    }
}
