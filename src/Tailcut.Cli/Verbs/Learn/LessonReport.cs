using System.Text.Json;

namespace Tailcut.Cli;

/// <summary>What <c>learn</c> says about a schedule, to people and to programs.</summary>
internal sealed class LessonReport(Lesson lesson, Recording recording) : ILessonReport
{
    private const int BlocksShown = 12;
    private const int MaxListedRuns = 1_000_000;

    private bool IsPortfolio => recording.Solvers.Count > 1;

    private string? Validation => lesson.Result.HeldOut is null ? null
        : recording.Instances.Count == 1 ? "halves"
        : lesson.Result.Folds == recording.Instances.Count ? "leave-one-out"
        : $"{lesson.Result.Folds}-fold";

    public void WritePolicy(TextWriter output) => PolicyFile.Write(output, lesson, recording);

    public void WriteText(TextWriter output)
    {
        Schedule schedule = lesson.Result.Schedule;
        string method = Methods.NameOf(lesson.Options.Method);
        string regular = lesson.Options.Alpha is { } alpha
            ? $", {Words.Number(alpha)}-regular in grains of {Cost(lesson.Options.Grain!.Value)}"
            : "";
        string solvers = IsPortfolio ? $" of {recording.Solvers.Count} solvers" : "";
        PlainText.Paragraph(
            output,
            $"The {method} schedule{regular}, from "
            + $"{Words.Count(recording.Instances.Sum(instance => (long)instance.RunCount), "run")}{solvers} on "
            + $"{Words.Count(recording.Instances.Count, "instance")}"
            + $"{(lesson.Options.Estimator == Estimator.Lemma3 ? ", estimated by Lemma 3" : "")}:");
        foreach (Block block in schedule.Blocks.Take(BlocksShown))
        {
            output.WriteLine($"  {Words.Number(block.Runs),7} × {PlainText.Safe(Describe(block.Move))}");
        }

        string more = schedule.Blocks.Count > BlocksShown
            ? $"{Words.Count(schedule.Blocks.Count - BlocksShown, "more step")}, and "
            : "";
        output.WriteLine($"  then {more}cutoffs that grow {Words.Number(schedule.Growth)} times each\n");

        Block geometric = lesson.BestGeometric.Schedule.Blocks[0];
        PlainText.Table(output, ["Mean cost of an instance", "training", Validation ?? "held out"],
        [
            Row($"this schedule", lesson.Result),
            Row($"best fixed: {Describe(lesson.BestFixed.Schedule.Blocks[0].Move)}", lesson.BestFixed),
            Row($"best geometric: {Describe(geometric.Move)}, × {Words.Number(lesson.BestGeometric.Schedule.Growth)}",
                lesson.BestGeometric),
            [$"Luby, unit {Cost(lesson.Luby.Unit)}", Cost(lesson.Luby.Cost), ""],
            ["no restarts", Cost(lesson.NoRestarts), ""],
        ]);
        output.WriteLine();
        string overhead = lesson.Terms.Overhead > 0 ? $", with {Cost(lesson.Terms.Overhead)} to start each run" : "";
        PlainText.Paragraph(
            output,
            $"Each instance is run until it is solved or has cost the bound, {Cost(lesson.Terms.Bound)}{overhead}. "
            + $"A run that outlasts "
            + "the recorded ones is taken never to end. "
            + (Validation == "halves" ? "With one instance, each half of its runs is held out in turn. " : "")
            + $"To promise with {Percent(1 - Lesson.Delta)} confidence that the training cost is within "
            + $"{Percent(Lesson.Epsilon)} of the bound "
            + $"of the true one, Streeter's theorem asks for {Words.Count((long)lesson.InstancesNeeded, "instance")}.");
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        Move[] moves = [.. lesson.Result.Schedule.UpTo(lesson.Terms)
            .SelectMany(block => Enumerable.Repeat(block.Move, (int)Math.Min(block.Runs, MaxListedRuns)))
                .Take(MaxListedRuns)];
        json.WriteString("method", Methods.NameOf(lesson.Options.Method));
        json.WriteString("unit", recording.Unit.Name);
        json.WriteNumber("instances", recording.Instances.Count);
        json.WriteString("estimator", lesson.Options.Estimator == Estimator.Lemma3 ? "lemma3" : "kaplan-meier");
        json.WriteNumber("bound", lesson.Terms.Bound);
        json.WriteNumber("overhead", lesson.Terms.Overhead);
        json.WriteNumberOrNull("alpha", lesson.Options.Alpha);
        json.WriteNumberOrNull("grain", lesson.Options.Grain);
        json.WriteNumber("expected_cost", lesson.Result.Training);
        json.WriteNumberOrNull("cross_validated_cost", lesson.Result.HeldOut);
        json.WriteString("validation", Validation);
        json.WriteNumber("instances_needed", lesson.InstancesNeeded);
        json.WriteStartObject("baselines");
        json.WriteNumber("fixed", lesson.BestFixed.Training);
        json.WriteNumber("geometric", lesson.BestGeometric.Training);
        json.WriteNumber("luby", lesson.Luby.Cost);
        json.WriteNumber("luby_unit", lesson.Luby.Unit);
        json.WriteNumber("none", lesson.NoRestarts);
        json.WriteEndObject();
        json.WriteNumbers("cutoffs", moves.Select(move => move.Cutoff));
        json.WriteStrings("solvers", IsPortfolio ? moves.Select(move => recording.Solvers[move.Solver]) : null);
    }

    public void Advise(string? policyPath)
    {
        if (recording.Instances.Count(instance => !instance.IsEverSolved) is > 0 and var unsolved)
        {
            Messages.Warn(
                $"No run solved {Words.Count(unsolved, "instance")}, for which every schedule is charged the bound.");
        }

        if (lesson.Result.HeldOut > 1.25 * lesson.Result.Training)
        {
            Messages.Warn("The schedule fits these runs much better than it will fit new ones. Record more"
                + (lesson.Options.Alpha is null ? ", or try --alpha 2." : "."));
        }

        if (lesson.Better is var (rival, cost, ownCost))
        {
            string name = Methods.NameOf(rival);
            Messages.Warn($"This schedule loses to the best {name} one: {Cost(ownCost)} against {Cost(cost)} for an "
                + $"instance{(Validation is null ? "" : ", on the runs held out")}. Use --method {name}.");
        }

        if (policyPath != "-")
        {
            Messages.Note(policyPath is null
                ? "add --output FILE to keep this schedule"
                : $"use it with --policy {Shell.Quote(policyPath)}");
        }
    }

    private static string Percent(double share) => $"{Words.Number(100 * share)}%";

    private string[] Row(string name, Learned learned) =>
        [name, Cost(learned.Training), learned.HeldOut is { } heldOut ? Cost(heldOut) : "too few runs"];

    private string Describe(Move move) =>
        IsPortfolio ? $"{Cost(move.Cutoff)} of {recording.Solvers[move.Solver]}" : Cost(move.Cutoff);

    private string Cost(double cost) => Words.Cost(cost, recording.Unit);
}
