using System.Text.Json;
using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>What <c>learn</c> says about a dynamic policy, to people and to programs.</summary>
internal sealed class RulesReport(DynamicLesson lesson, Recording recording) : ILessonReport
{
    private readonly RulesInWords _words = new(lesson);

    public void WritePolicy(TextWriter output) => RulesFile.Write(output, lesson);

    public void WriteText(TextWriter output)
    {
        PlainText.Paragraph(output, _words.Finding.Headline);
        PlainText.Paragraph(output, _words.Finding.Reason);
        foreach (Sheet sheet in _words.Sheets.Prepend(_words.Tree))
        {
            output.WriteLine($"\n{sheet.Title}");
            PlainText.Table(output, sheet.Headings, sheet.Rows, indent: "  ");
            if (sheet.Note is not null)
            {
                PlainText.Paragraph(output, sheet.Note, lead: "  ");
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("method", Methods.NameOf(Method.Dynamic));
        json.WriteString("variant", DynamicFlags.NameOf(lesson.Options.Variant));
        json.WriteString("assumption", DynamicFlags.NameOf(lesson.Options.Assumption!.Value));
        json.WriteString("unit", recording.Unit.Name);
        json.WriteNumber("instances", recording.Instances.Count);
        json.WriteNumber("runs", lesson.Runs.Count);
        json.WriteNumber("kinds", lesson.Book.Plans.Length);
        json.WriteNumberOrNull("bound", lesson.Options.Bound);
        json.WriteNumber("overhead", lesson.Book.Overhead);
        json.WriteBoolean("watches", !lesson.Book.Tree.IsBlind);
        json.WriteNumberOrNull("expected_cost", lesson.Training);
        json.WriteNumberOrNull("cross_validated_cost", lesson.HeldOut);
        json.WriteStartObject("baselines");
        json.WriteNumberOrNull("fixed", lesson.UnwatchedTraining);
        json.WriteNumberOrNull("fixed_cross_validated", lesson.UnwatchedHeldOut?.Cost);
        json.WriteNumberOrNull("fixed_cutoff", lesson.Unwatched.Fallback);
        json.WriteEndObject();
        json.WriteStartObject("ratio");
        json.WriteNumberOrNull("value", lesson.Ratio?.Value);
        json.WriteNumberOrNull("low", lesson.Ratio?.Low);
        json.WriteNumberOrNull("high", lesson.Ratio?.High);
        json.WriteEndObject();
        json.WriteNumbers("checkpoints", lesson.Book.Tree.Checkpoints);
        json.WriteNumbers("cutoffs", _words.Leaves.Select(_words.WholeCutoffOf));
        json.WriteObjects("horizons", lesson.Horizons, score =>
        {
            json.WriteNumber("horizon", score.Horizon);
            json.WriteNumberOrNull("accuracy", score.Accuracy.Value);
            json.WriteNumberOrNull("accuracy_by_guessing", score.Accuracy.ByGuessing);
            json.WriteNumberOrNull("cross_validated_cost", score.Cost);
        });
    }

    public void Advise(string? policyPath)
    {
        if (recording.Instances.Sum(instance => instance.RunCount) - lesson.Runs.Count is > 0 and var others)
        {
            Messages.Warn($"Left out {Words.Count(others, "run")} that {(others == 1 ? "was" : "were")} "
                + "not watched like the rest.");
        }

        if (!lesson.Runs.HasCosts && recording.ObservedAt == 0)
        {
            Messages.Warn("The log does not tell what a run had cost when its features were taken, so watching counts "
                + "as free. If it is not, add --observed-at T.");
        }

        if (lesson.Options.Assumption == Assumption.Independent && recording.Instances.Count > 1
            && !lesson.Book.Tree.IsBlind)
        {
            Messages.Warn("These rules may cut every run of a hard instance. If a call must solve the instance that it "
                + "is given, sample several runs on each, and learn with --assume dependent.");
        }

        if (policyPath != "-")
        {
            string watch = recording.Unit.IsTime && !lesson.Book.Tree.IsBlind ? " and the same --watch" : "";
            Messages.Note(policyPath is null
                ? "add --output FILE to keep this policy"
                : $"use it with --policy {Shell.Quote(policyPath)}{watch}");
        }
    }
}
