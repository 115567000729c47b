using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>What all the kinds of <c>generate</c> share.</summary>
internal static class Generator
{
    public static readonly Option<long?> Seed = Flag.Number("--seed", "S",
        "The same seed gives the same instance. Default: a new one, named in the first line.",
        long.MinValue, long.MaxValue);

    public static readonly Option<string?> Output = Flag.Output("--output",
        "Where to write it. Default: standard output.");

    /// <summary>A count, with the value that it has when it is left out.</summary>
    public static Option<int> Count(string name, string help, int fallback, int max)
    {
        Option<int> option = Flag.Parsed(name, "N", help, text => Flag.ParseNumber(text, 1, max));
        option.DefaultValueFactory = _ => fallback;
        return option;
    }

    public static Command Named(string name, string help, Option[] options, Action<ParseResult, OutputFile> write)
    {
        Command kind = new Command(name, help).With([.. options, Output]);
        kind.SetAction(arguments =>
        {
            Outputs.RefuseClashes(arguments, kind.Arguments.OfType<Argument<string>>().Select(arguments.GetValue));
            using var output = new OutputFile(arguments.GetValue(Output) ?? "-");
            output.WriteWhole(() => write(arguments, output));
        });
        return kind;
    }

    public static long SeedOf(ParseResult arguments) => arguments.GetValue(Seed) ?? Seeds.NewMaster();

    /// <summary>Writes a formula under the command that gives it again.</summary>
    public static void WriteFormula(this OutputFile output, Formula formula, string command) =>
        Dimacs.Write(formula, output, $"tailcut generate {command}");
}
