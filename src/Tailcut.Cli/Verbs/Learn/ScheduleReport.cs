namespace Tailcut.Cli;

/// <summary>What <c>learn</c> says about a schedule, to people and to programs.</summary>
internal sealed class ScheduleReport(TrainedSchedule trained, Recording recording) : ILessonReport
{
    private const int BlocksShown = 12;
    private const int MaxListedRuns = 1_000_000;

    private bool IsPortfolio => recording.Solvers.Count > 1;

    private string? Validation => trained.Result.HeldOut is null ? null
        : recording.Solvable.Length == 1 ? "halves"
        : trained.Result.Folds == recording.Solvable.Length ? "leave-one-out"
        : $"{trained.Result.Folds}-fold";

    public void WritePolicy(TextWriter output) => PolicyFile.Write(output, trained, recording);

    public void WriteText(TextWriter output)
    {
        Schedule schedule = trained.Result.Schedule;
        string method = Methods.NameOf(trained.Options.Method);
        string regular = trained.Options.Alpha is { } alpha
            ? $", {Words.Number(alpha)}-regular in grains of {Cost(trained.Options.Grain!.Value)}"
            : "";
        string solvers = IsPortfolio ? $" of {recording.Solvers.Count} solvers" : "";
        PlainText.Paragraph(
            output,
            $"The {method} schedule{regular}, from "
            + $"{Words.Count(recording.Instances.Sum(instance => (long)instance.RunCount), "run")}{solvers} on "
            + $"{Words.Count(recording.Instances.Count, "instance")}"
            + $"{(trained.Options.Estimator == Estimator.Lemma3 ? ", estimated by Lemma 3" : "")}:");
        foreach (Block block in schedule.Blocks.Take(BlocksShown))
        {
            output.WriteLine($"  {Words.Number(block.Runs),7} × {PlainText.Safe(Describe(block.Move))}");
        }

        string more = schedule.Blocks.Count > BlocksShown
            ? $"{Words.Count(schedule.Blocks.Count - BlocksShown, "more step")}, and "
            : "";
        output.WriteLine($"  then {more}cutoffs that grow {Words.Number(schedule.Growth)} times each\n");

        Block geometric = trained.BestGeometric.Schedule.Blocks[0];
        PlainText.Table(output, ["Mean cost of an instance", "training", Validation ?? "held out"],
        [
            Row($"this schedule", trained.Result),
            Row($"best fixed: {Describe(trained.BestFixed.Schedule.Blocks[0].Move)}", trained.BestFixed),
            Row($"best geometric: {Describe(geometric.Move)}, × {Words.Number(trained.BestGeometric.Schedule.Growth)}",
                trained.BestGeometric),
            [$"Luby, unit {Cost(trained.LubyUnit)}{Of(trained.Luby.Solver)}", Cost(trained.Luby.Cost), ""],
            [$"no restarts{Of(trained.NoRestarts.Solver)}", Cost(trained.NoRestarts.Cost), ""],
        ]);
        output.WriteLine();
        (double bound, double each) = trained.CostModel;
        string overhead = each > 0 ? $" Each run is charged {Cost(each)} to start." : "";
        PlainText.Paragraph(
            output,
            $"{RecordingSource.Treatment(recording, bound)}{overhead} "
            + (Validation == "halves" ? "With one instance, each half of its runs is held out in turn. " : "")
            + $"To promise with {Percent(1 - TrainedSchedule.Delta)} confidence that the training cost is within "
            + $"{Percent(TrainedSchedule.Epsilon)} of the bound "
            + "of the true one, Streeter's theorem asks for "
            + $"{Words.Count((long)trained.InstancesNeeded, "instance")}.");
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        Move[] moves = [.. trained.Result.Schedule.UpTo(trained.CostModel)
            .SelectMany(block => Enumerable.Repeat(block.Move, (int)Math.Min(block.Runs, MaxListedRuns)))
                .Take(MaxListedRuns)];
        json.WriteString("method", Methods.NameOf(trained.Options.Method));
        json.WriteString("unit", recording.Unit.Name);
        json.WriteNumber("instances", recording.Instances.Count);
        json.WriteNumber("unsolved_instances", recording.Instances.Count - recording.Solvable.Length);
        json.WriteString("estimator", trained.Options.Estimator == Estimator.Lemma3 ? "lemma3" : "kaplan-meier");
        json.WriteNumber("bound", trained.CostModel.Bound);
        json.WriteNumber("overhead", trained.CostModel.Overhead);
        json.WriteNumberOrNull("alpha", trained.Options.Alpha);
        json.WriteNumberOrNull("grain", trained.Options.Grain);
        json.WriteNumber("expected_cost", trained.Result.Training);
        json.WriteNumberOrNull("cross_validated_cost", trained.Result.HeldOut);
        json.WriteString("validation", Validation);
        json.WriteNumber("instances_needed", trained.InstancesNeeded);
        json.WriteStartObject("baselines");
        json.WriteNumber("fixed", trained.BestFixed.Training);
        json.WriteNumber("geometric", trained.BestGeometric.Training);
        json.WriteNumber("luby", trained.Luby.Cost);
        json.WriteNumber("luby_unit", trained.LubyUnit);
        json.WriteNumber("none", trained.NoRestarts.Cost);
        json.WriteEndObject();
        json.WriteNumbers("cutoffs", moves.Select(move => move.Cutoff));
        json.WriteStrings("solvers", IsPortfolio ? moves.Select(move => recording.Solvers[move.Solver]) : null);
    }

    public void Advise(string? policyPath)
    {
        if (recording.Instances.Count(instance => !instance.IsEverSolved) is > 0 and var unsolved)
        {
            Messages.Warn($"Left out {Words.Count(unsolved, "instance")} that no recorded run solved.");
        }

        if (trained.Result.HeldOut > 1.25 * trained.Result.Training)
        {
            Messages.Warn("The schedule fits these runs much better than it will fit new ones. Record more"
                + (trained.Options.Alpha is null ? ", or try --alpha 2." : "."));
        }

        if (trained.Better is var (rival, cost, ownCost))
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

    private string Describe(Move move) => Cost(move.Cutoff) + Of(move.Solver);

    private string Of(int solver) => IsPortfolio ? $" of {recording.Solvers[solver]}" : "";

    private string Cost(double cost) => Words.Cost(cost, recording.Unit);
}
