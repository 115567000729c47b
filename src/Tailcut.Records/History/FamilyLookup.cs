namespace Tailcut.Records;

/// <summary>Finds the family that a user means. The history is null if there is none yet.</summary>
internal static class FamilyLookup
{
    /// <summary>The full name of the family with this name, or of the only one that starts with it.</summary>
    public static string Resolve(HistoryStore? store, string name)
    {
        List<string> known = store?.FamilyNames() ?? [];
        List<string> matches = known.Contains(name)
            ? [name]
            : known.FindAll(family => family.StartsWith(name, StringComparison.Ordinal));
        return matches switch
        {
            [var only] => only,
            [] => throw new InputException(
                $"The history has no family '{name}'. 'tailcut history' lists those it has."),
            _ => throw new InputException($"{matches.Count} families start with '{name}', "
                + $"such as {matches[0]} and {matches[1]}. Give the whole name."),
        };
    }

    /// <summary>A family's runs in the given unit, or else in the one used last.</summary>
    public static FamilySummary Find(HistoryStore? store, string name, string? unit, Action<string> warn)
    {
        string whole = Resolve(store, name);
        List<FamilySummary> found = store!.Families(whole);
        found.RemoveAll(family => unit is not null && family.Unit != Units.Named(unit).Unit);
        if (found.Count > 1)
        {
            warn($"Reading this family's runs in {found[0].Unit}. "
                + $"For those in {found[1].Unit}, add --unit {found[1].Unit}.");
        }

        string counted = unit is null ? "" : $" in {unit}";
        return found.FirstOrDefault() ?? throw new InputException(
            $"The history has no runs of the family '{name}'{counted}. 'tailcut history' lists what it has.");
    }
}
