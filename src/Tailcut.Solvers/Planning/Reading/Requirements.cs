namespace Tailcut.Solvers.Planning.Reading;

/// <summary>Refuses, by name, the parts of PDDL that are not supported. Merely declaring one is fine.</summary>
internal static class Requirements
{
    /// <summary>Throws if the list starts with a keyword of a requirement that is not supported.</summary>
    public static void RefuseKeyword(Expression list)
    {
        string? requirement = list.Head switch
        {
            "increase" or "decrease" or "assign" or "scale-up" or "scale-down" or "<" or ">" or "<=" or ">="
                or "+" or "-" or "*" or "/" => ":numeric-fluents",
            "=" when list.Rest.Any(term => term.Word is null) => ":numeric-fluents",
            ":durative-action" => ":durative-actions",
            ":process" or ":event" => ":time",
            ":derived" => ":derived-predicates",
            ":axiom" => ":domain-axioms",
            ":constraints" => ":constraints",
            "preference" => ":preferences",
            _ => null,
        };
        if (requirement is not null)
        {
            throw list.Error(
                $"{list} needs {requirement}, which Tailcut lacks. Use a version with only :adl and :action-costs.");
        }
    }
}
