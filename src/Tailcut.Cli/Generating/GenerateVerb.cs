using System.CommandLine;
using Tailcut.Cli.Generating;

namespace Tailcut.Cli;

internal static partial class Verbs
{
    static partial void AddGenerate(RootCommand root)
    {
        Command[] kinds =
        [
            FormulaKinds.RandomKSat(), FormulaKinds.Pigeonhole(), FormulaKinds.Adder(),
            PlanningKinds.Logistics(), PlanningKinds.Blocks(), PlanningKinds.Horizon(),
        ];
        var verb = new Command(
            "generate", "Writes a benchmark instance.\nExample: tailcut generate ksat --variables 250 > random.cnf");
        Array.ForEach(kinds, verb.Subcommands.Add);
        verb.SetAction(int (_) => throw new InputException(
            $"Name a kind: {string.Join(", ", kinds.Select(kind => kind.Name))}. See 'tailcut generate --help'."));
        root.Subcommands.Add(verb);
    }
}
