namespace Tailcut.Cli;

/// <summary>Writes benchmark instances.</summary>
internal static class GenerateVerb
{
    public static Command Create()
    {
        List<Command> kinds =
        [
            FormulaGenerators.RandomKSat(), FormulaGenerators.Pigeonhole(), FormulaGenerators.Adder(),
            ConstraintGenerators.WithHoles(), ConstraintGenerators.Completion(), ConstraintGenerators.Timetable(),
            ConstraintGenerators.Flat(), ConstraintGenerators.Morphed(),
            PlanningGenerators.Logistics(), PlanningGenerators.Blocks(), PlanningGenerators.Horizon(),
            TourGenerators.Random(),
        ];
        var verb = new Command(
            "generate", "Write a benchmark instance.\nExample: tailcut generate ksat --variables 250 > random.cnf");
        kinds.ForEach(verb.Subcommands.Add);
        verb.SetAction(int (_) => throw new InputException(
            $"Name a kind: {string.Join(", ", kinds.Select(kind => kind.Name))}. See 'tailcut generate --help'."));
        return verb;
    }
}
