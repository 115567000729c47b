using Tailcut.Solvers.Planning;

namespace Tailcut.Cli;

/// <summary>The kinds of <c>generate</c> that come from planning.</summary>
internal static class PlanningGenerators
{
    private static readonly Option<string?> Domain =
        Flag.Output("--domain", "Also write the PDDL domain, which solve needs, to this file.");

    private static readonly Option<int?> Steps = Flag.Number("--horizon", "N",
        "Write the formula that asks for a plan of at most N parallel steps.", 0, int.MaxValue);

    public static Command Logistics()
    {
        Option<int>[] counts =
        [
            Generator.Count("--packages", "How many packages.", 8, PddlText.MaxCount),
            Generator.Count("--cities", "How many cities, each with a truck.", 4, PddlText.MaxCount),
            Generator.Count("--places", "The places in each city, its airport included.", 2, PddlText.MaxCount),
            Generator.Count("--planes", "How many planes.", 2, PddlText.MaxCount),
        ];
        return Problems("logistics", "A PDDL problem: move packages by truck and plane.", counts,
            (values, seed) => PddlText.Logistics(values[0], values[1], values[2], values[3], seed));
    }

    public static Command Blocks() => Problems("blocks", "A PDDL problem: rebuild towers of blocks.",
        [Generator.Count("--blocks", "How many blocks.", 12, PddlText.MaxCount)],
        (values, seed) => PddlText.Blocks(values[0], seed));

    public static Command Horizon()
    {
        var domain = new Argument<string>("DOMAIN") { Description = "A PDDL domain." };
        var problem = new Argument<string>("PROBLEM") { Description = "A PDDL problem." };
        Command kind = Generator.Named(
            "horizon", "The formula of any PDDL problem, for a number of parallel steps.", [Steps], Write);
        kind.Arguments.Add(domain);
        kind.Arguments.Add(problem);
        return kind;

        void Write(ParseResult arguments, OutputFile output)
        {
            int steps = arguments.GetValue(Steps)
                ?? throw new InputException("Say how many parallel steps a plan may take, as in --horizon 10.");
            string[] files = [arguments.GetRequiredValue(domain), arguments.GetRequiredValue(problem)];
            PlanningProblem task = PlanningKind.Read(ProblemOptions.FileAt(files[0]), ProblemOptions.FileAt(files[1]));
            WriteFormula(output, task, steps, $"horizon {string.Join(' ', files.Select(Path.GetFileName))}");
        }
    }

    private static Command Problems(string name, string help, Option<int>[] counts, Func<int[], long, PddlText> make) =>
        Generator.Named(name, help, [.. counts, Generator.Seed, Domain, Steps], (arguments, output) =>
        {
            long seed = Generator.SeedOf(arguments);
            PddlText text = make([.. counts.Select(arguments.GetValue)], seed);
            IEnumerable<string> settings = counts.Select(count => $"{count.Name} {arguments.GetValue(count)}");
            string command = $"{name} {string.Join(' ', settings)} --seed {seed}";
            if (arguments.GetValue(Domain) is { } path)
            {
                using var domain = new OutputFile(path);
                domain.WriteText(writer => writer.Write(text.Domain));
            }

            if (arguments.GetValue(Steps) is { } steps)
            {
                WriteFormula(output, text.Read(), steps, command);
                return;
            }

            output.WriteText(writer => writer.Write($"; tailcut generate {command}\n{text.Problem}"));
            if (arguments.GetValue(Domain) is null)
            {
                Messages.Hint("to solve it you need its domain too: add --domain domain.pddl");
            }
        });

    private static void WriteFormula(OutputFile output, PlanningProblem problem, int steps, string command) =>
        output.WriteFormula(new PlanSearch(problem).FormulaAt(steps), $"{command} --horizon {steps}");
}
