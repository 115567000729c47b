using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>What <c>learn</c> says about a dynamic policy, to people and to programs.</summary>
internal sealed class RulesReport(TrainedRules trained, Recording recording) : ILessonReport
{
    private readonly RulesInWords _words = new(trained);

    public void WritePolicy(TextWriter output) => RulesFile.Write(output, trained);

    public void WriteText(TextWriter output)
    {
        PlainText.Paragraph(output, _words.VerdictText.Headline);
        PlainText.Paragraph(output, _words.VerdictText.Reason);
        foreach (TextTable table in _words.Tables.Prepend(_words.Tree))
        {
            output.WriteLine($"\n{table.Title}");
            PlainText.Table(output, table.Headings, table.Rows, indent: "  ");
            if (table.Note is not null)
            {
                PlainText.Paragraph(output, table.Note, lead: "  ");
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("method", Methods.NameOf(Method.Dynamic));
        json.WriteString("variant", DynamicFlags.NameOf(trained.Options.Variant));
        json.WriteString("assumption", DynamicFlags.NameOf(trained.Options.Assumption!.Value));
        json.WriteString("unit", recording.Unit.Name);
        json.WriteNumber("instances", recording.Instances.Count);
        json.WriteNumber("runs", trained.Runs.Count);
        json.WriteNumber("kinds", trained.RuleSet.Plans.Length);
        json.WriteNumberOrNull("bound", trained.Options.Bound);
        json.WriteNumber("overhead", trained.RuleSet.Overhead);
        json.WriteBoolean("watches", !trained.RuleSet.Tree.IsBlind);
        json.WriteNumberOrNull("expected_cost", trained.Training);
        json.WriteNumberOrNull("cross_validated_cost", trained.HeldOut);
        json.WriteStartObject("baselines");
        json.WriteNumberOrNull("fixed", trained.UnwatchedTraining);
        json.WriteNumberOrNull("fixed_cross_validated", trained.UnwatchedHeldOut?.Cost);
        json.WriteNumberOrNull("fixed_cutoff", trained.Unwatched.Fallback);
        json.WriteEndObject();
        json.WriteStartObject("ratio");
        json.WriteNumberOrNull("value", trained.Ratio?.Value);
        json.WriteNumberOrNull("low", trained.Ratio?.Low);
        json.WriteNumberOrNull("high", trained.Ratio?.High);
        json.WriteEndObject();
        json.WriteNumbers("checkpoints", trained.RuleSet.Tree.Checkpoints);
        json.WriteNumbers("cutoffs", _words.Leaves.Select(_words.WholeCutoffOf));
        json.WriteObjects("horizons", trained.Horizons, score =>
        {
            json.WriteNumber("horizon", score.Horizon);
            json.WriteNumberOrNull("accuracy", score.Accuracy.Value);
            json.WriteNumberOrNull("accuracy_by_guessing", score.Accuracy.ByGuessing);
            json.WriteNumberOrNull("cross_validated_cost", score.Cost);
        });
    }

    public void Advise(string? policyPath)
    {
        if (recording.Instances.Sum(instance => instance.RunCount) - trained.Runs.Count is > 0 and var others)
        {
            Messages.Warn($"Left out {Words.Count(others, "run")} that {(others == 1 ? "was" : "were")} "
                + "not watched like the rest.");
        }

        if (!trained.Runs.HasCosts && recording.ObservedAt == 0)
        {
            Messages.Warn("The log does not tell what a run had cost when its features were taken, so watching counts "
                + "as free. If it is not, add --observed-at T.");
        }

        if (trained.Options.Assumption == Assumption.Independent && recording.Instances.Count > 1
            && !trained.RuleSet.Tree.IsBlind)
        {
            Messages.Warn("These rules may cut every run of a hard instance. If a call must solve the instance that it "
                + "is given, sample several runs on each, and learn with --assume dependent.");
        }

        if (policyPath != "-")
        {
            string watch = recording.Unit.IsTime && !trained.RuleSet.Tree.IsBlind ? " and the same --watch" : "";
            Messages.Note(policyPath is null
                ? "add --output FILE to keep this policy"
                : $"use it with --policy {Shell.Quote(policyPath)}{watch}");
        }
    }
}
