using System.Text.Json;
using Tailcut.Watching;

namespace Tailcut;

/// <summary>Reads what all policy files have, and leaves the rest to the readers of steps and of rules.</summary>
internal static class PolicyFileReader
{
    private const string Advice = "'tailcut learn --output FILE' writes a policy file.";

    /// <exception cref="InputException">This is no policy file.</exception>
    public static Policy Read(string path, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Read(path, new PolicyJson(path, bytes));
        }
        catch (JsonException exception)
        {
            throw new InputException(
                path, (exception.LineNumber ?? 0) + 1, $"this is not JSON, or it is cut short. {Advice}");
        }
    }

    private static Policy Read(string path, PolicyJson json)
    {
        json.Require(json.Next() && json.IsObject, $"a policy file starts with '{{'. {Advice}");
        CheckVersion(path, json);
        (StepsReader steps, RulesReader rules, string name) = (new(path), new(path), "");
        while (json.NextField() is { } field)
        {
            if (field == "unit")
            {
                name = json.Text("unit").Trim();
            }
            else if (!steps.TryRead(field, ref json) && !rules.TryRead(field, ref json))
            {
                json.Skip();
            }
        }

        // Reading on finds anything that follows the object.
        json.Next();
        if (steps.HasSteps == rules.HasRules)
        {
            throw new InputException(path, steps.HasSteps
                ? "it has both \"steps\" and \"rules\". Keep one of them."
                : $"it has no \"steps\". {Advice}");
        }

        CostUnit unit = name.Length > 0 ? new CostUnit(name) : throw new InputException(
            path, "it does not say what its cutoffs count. Add \"unit\": \"seconds\", or the search's own unit.");
        return json.LineOfTime is { } line && unit.IsWhole
            ? throw new InputException(path, line, $"this cutoff is a time, but the unit is {unit}.")
            : steps.HasSteps ? steps.PolicyIn(unit) : rules.PolicyIn(unit);
    }

    /// <summary>Looks ahead, since nothing else in a later format can be judged.</summary>
    private static void CheckVersion(string path, PolicyJson ahead)
    {
        for (; ahead.NextField() is { } field; ahead.Skip())
        {
            if (field == "version")
            {
                ahead.Require(ahead.Number() == PolicyFile.Version, ahead.Number() > PolicyFile.Version
                    ? "a later release of Tailcut wrote this file. Upgrade, or learn the policy again."
                    : $"\"version\" must be {PolicyFile.Version}.");
                return;
            }
        }

        throw new InputException(path, $"it has no \"version\", so it is not a policy file. {Advice}");
    }
}
