using System.CommandLine;
using System.CommandLine.Parsing;
using Tailcut.Cli.Calls;
using Tailcut.Cli.Terminal;
using Tailcut.Processes;
using Tailcut.Processes.Linux;

namespace Tailcut.Cli;

/// <summary>Reads the command line, runs its verb, and turns every fault into one message and an exit code.</summary>
internal static class Program
{
    /// <summary>What follows <c>--</c> in a verb that wraps a command. The parser never sees it.</summary>
    public static string[] WrappedCommand { get; private set; } = [];

    private static int Main(string[] arguments) => arguments is [Keeper.Argument] ? Keeper.Serve() : RunVerb(arguments);

    private static int RunVerb(string[] arguments)
    {
        // `run` passes its command's exit codes on, so its own errors have the code that timeout(1) uses.
        int exitCode = arguments is ["run", ..] ? ExitCode.OwnError : ExitCode.BadInput;
        try
        {
            if (arguments is ["run", ..])
            {
                Launchers.Prepare();
            }

            exitCode = Parse(arguments).Invoke(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (OperationCanceledException) when (Interrupts.Token.IsCancellationRequested)
        {
            Messages.Note("interrupted");
        }
        catch (Exception exception)
        {
            // Racing jobs all meet the same fault.
            exception = exception is AggregateException { InnerException: { } first } ? first : exception;
            Messages.Error(Describe(exception));
            if (exception is CannotStartException cannotStart && exitCode == ExitCode.OwnError)
            {
                exitCode = cannotStart.IsMissing ? ExitCode.NotFound : ExitCode.CannotExecute;
            }
        }

        Launchers.Finish();
        return Interrupts.Exit(exitCode);
    }

    private static ParseResult Parse(string[] arguments)
    {
        int dashes = Array.IndexOf(arguments, "--");
        if (dashes > 0 && arguments[0] is "run" or "sample")
        {
            WrappedCommand = RawText.Restore(arguments[(dashes + 1)..]);
            arguments = arguments[..dashes];
        }

        ParseResult parsed = Verbs.Root().Parse(
            arguments.Length > 0 ? arguments : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null });

        string? fault = MistypedOption(parsed) is { } option ? $"There is no option {option}." : null;
        if (fault is null && parsed.Errors.Count == 0)
        {
            return parsed;
        }

        string verb = parsed.CommandResult.Parent is null ? "" : $"{arguments[0]} ";
        fault ??= parsed.UnmatchedTokens is [var stray, ..] && verb == "" ? $"'{stray}' is not a verb." : parsed.Errors[0].Message;
        throw new InputException($"{fault} See 'tailcut {verb}--help'.");
    }

    /// <summary>The parser takes any word that it does not know for a file name.</summary>
    private static string? MistypedOption(ParseResult parsed)
    {
        bool isValue = false;
        foreach (Token token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            if (!isValue && token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
            {
                return token.Value;
            }

            isValue = token.Type == TokenType.Option
                && !parsed.CommandResult.Command.Options.Any(option => option.Name == token.Value && option is Option<bool>);
        }

        return null;
    }

    private static string Describe(Exception exception) => exception switch
    {
        InputException or CannotStartException or IOException or UnauthorizedAccessException => exception.Message,
        OutOfMemoryException => "Out of memory. Use fewer --jobs, a smaller input, or a larger machine.",
        _ when Environment.GetEnvironmentVariable("TAILCUT_TRACE") == "1" => exception.ToString(),
        _ => $"A fault in Tailcut itself: {exception.Message} Set TAILCUT_TRACE=1 for the details, and please report it.",
    };
}
