using Tailcut.Processes.Shuffling;

namespace Tailcut.Cli;

/// <summary><c>tailcut shuffle</c>: writes the copy that an attempt with some seed was given.</summary>
internal static class ShuffleVerb
{
    private static readonly Argument<string> Input = new("FILE")
    {
        Description = "An SMT-LIB 2, DIMACS, MPS or LP file. It may be compressed.",
    };

    private static readonly Option<int?> Seed = Flag.Number("--seed", "S",
        "The attempt's seed, as Tailcut reported it. Seed 1 gives the file as it is.", 0, int.MaxValue);

    private static readonly Option<string?> Output =
        Flag.Output("--output", "Where the copy goes. Default: standard output.");

    public static Command Create()
    {
        var verb = new Command("shuffle", """
            Write the reordered copy of a file that --shuffle gives to a seed.
            Example: tailcut shuffle --seed 7 proof.smt2 --output copy.smt2
            """) { Input };
        verb.With(Seed, Output).SetAction(Run);
        return verb;
    }

    private static void Run(ParseResult arguments)
    {
        string path = arguments.GetRequiredValue(Input);
        int seed = arguments.GetValue(Seed) ?? throw new InputException("Say which copy you want, as in --seed 7.");
        Outputs.RefuseClashes(arguments, path);
        using OutputFile output = OutputFile.Named(arguments.GetValue(Output)) ?? OutputFile.Standard();
        ShuffledFile file = ShuffleOption.Read(path);
        file.Write(seed, output);
    }
}
