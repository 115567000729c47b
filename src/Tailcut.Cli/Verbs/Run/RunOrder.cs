namespace Tailcut.Cli;

/// <summary><c>--in-order</c>, and the calls for which it can promise the same winner every time.</summary>
internal static class RunOrder
{
    /// <summary>Makes the winner the first success in the order of the seeds, if the call asks for that.</summary>
    /// <param name="options">As the other flags set them.</param>
    /// <param name="call">The verb's.</param>
    /// <param name="unit">What the cutoffs count.</param>
    /// <param name="unrepeatable">Options that go by a clock or by earlier calls.</param>
    public static RestartOptions Apply(RestartOptions options, Call call, CostUnit unit, params Option[] unrepeatable)
    {
        if (!call.Arguments.GetValue(SharedOptions.InOrder))
        {
            return options;
        }

        Policy policy = call.GivenPolicy ?? Policy.None;
        string? fault = call.Arguments.FirstGiven(unrepeatable) is { } option
                ? $"{option.Name} does not act the same in every call. Leave one of them out."
            : policy != Policy.None && !policy.IsSchedule
                ? $"the cutoffs of {policy} depend on the runs before. Use --policy none, or a fixed schedule."
            : policy != Policy.None && unit.IsTime
                ? "whether a run beats a cutoff in seconds depends on the machine. Use --policy none, or have the "
                    + "program count its cost with --cost REGEX."
            : options is { KeepGoing: true, MaxAttempts: null }
                ? "how many attempts fit into --timeout depends on the machine. Add --max-attempts."
            : null;
        return fault is null
            ? options with { Policy = policy, InOrder = true }
            : throw new InputException($"--in-order cannot promise the same winner, since {fault}");
    }

    /// <summary>Explains a call that its timeout has ended.</summary>
    public static void NoteTimeout(RestartOptions options, RestartResult<CommandAttempt> result)
    {
        if (options.InOrder && result is { Cause: StopCause.Timeout, Attempts: > 1 })
        {
            Messages.Hint(result.IsSolved
                ? "The time ran out before all attempts had ended, so another call may find another winner."
                : "With --in-order, a success counts only once all earlier attempts have ended.");
        }
    }
}
