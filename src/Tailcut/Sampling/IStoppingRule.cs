namespace Tailcut;

/// <summary>Says when an instance of a sample needs no more runs. Used by one thread at a time.</summary>
internal interface IStoppingRule
{
    /// <summary>Whether every instance is settled.</summary>
    bool IsOver { get; }

    /// <summary>Once true, it stays so.</summary>
    bool IsSettled(int instance);

    /// <summary>Sees a run, whose attempt is its place among the instance's runs. They may come in any order.</summary>
    void Add(int instance, in Run run);
}
