namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>When and why a variable got its value.</summary>
internal struct Assignment
{
    public int Level;

    /// <summary>Its place on the trail.</summary>
    public int Position;

    /// <summary>What this means depends on the <see cref="Cause"/>.</summary>
    public int Reason;

    public Cause Cause;

    /// <summary>Kept here since conflict analysis reads it with the level. Clear between analyses.</summary>
    public Marks Marks;
}

internal enum Cause : byte
{
    /// <summary>A decision, or a fact at the root. It has no reason.</summary>
    Decision,

    /// <summary>The reason is the code of the clause's other literal.</summary>
    Binary,

    /// <summary>The reason is an offset in the arena.</summary>
    Clause,

    /// <summary>The <see cref="ITheory"/> gives the reason on demand.</summary>
    Theory,
}

[Flags]
internal enum Marks : byte
{
    None = 0,

    /// <summary>Resolution has met it.</summary>
    Seen = 1,

    /// <summary>The learned clause's other literals imply it.</summary>
    Implied = 2,

    /// <summary>They were found not to.</summary>
    NotImplied = 4,

    /// <summary>It is being resolved away to leave one literal on its level.</summary>
    Shrinking = 8,
}
